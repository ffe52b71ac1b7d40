package dev.headroom.alerting;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.PendingLoss;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.ScalingOutlook;
import dev.headroom.contracts.projection.WorkloadOutlook;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A capacity with what it rests on, so that a later fall can be explained.
 *
 * @param throughput with every autoscaler at its maximum, since one that removes replicas can add them back
 * @param throttledShare the share of the scheduler's periods in which the replicas ran into their CPU limit
 * @param mix each workload's share of the requests
 */
record CapacitySnapshot(
        Estimate throughput,
        Map<String, ResourceState> resources,
        Map<String, Double> mix,
        int replicas,
        double throttledShare) {
    /** @param background with {@code requested}, the utilization that no request causes, and the rest */
    record ResourceState(double servers, double background, double requested) {}

    static CapacitySnapshot of(Projection now, Projection.Capacity capacity) {
        Map<String, ResourceState> resources = new TreeMap<>();
        int replicas = 1;
        for (ResourceOutlook resource : now.resources()) {
            replicas = Math.max(replicas, Objects.requireNonNullElse(resource.replicas(), 1));
            double requested = 0;
            for (double share : resource.shares().values()) {
                requested += share;
            }
            double utilization = Objects.requireNonNullElse(resource.utilization(), 0.0);
            resources.put(
                    resource.name(),
                    new ResourceState(
                            Objects.requireNonNullElse(resource.servers(), 1.0),
                            utilization * (1 - requested),
                            utilization * requested));
        }
        Map<String, Double> mix = new TreeMap<>();
        for (WorkloadOutlook workload : now.workloads()) {
            Double throughput = workload.throughput();
            if (throughput != null && capacity.current() > 0) {
                mix.put(workload.name(), throughput / capacity.current());
            }
        }
        Projection.AtMaxReplicas scaled = capacity.atMaxReplicas();
        double left = 1;
        for (PendingLoss loss : now.baseline().pendingLosses()) {
            left = Math.min(left, left(now, loss));
        }
        double throttled = Optional.ofNullable(now.scaling())
                .map(ScalingOutlook::throttledShare)
                .orElse(0.0);
        return new CapacitySnapshot(
                (scaled == null ? capacity.throughput() : scaled.throughput()).times(left),
                resources,
                mix,
                replicas,
                throttled);
    }

    /** The share of the whole system's capacity that a loss leaves, which is all of it while another resource still fills first. */
    private static double left(Projection now, PendingLoss loss) {
        Estimate fillsAt =
                now.resource(loss.resource()).map(ResourceOutlook::fillsAt).orElse(null);
        Projection.Capacity capacity = now.capacity();
        return fillsAt == null || capacity == null
                ? 1
                : Math.min(
                        1,
                        loss.capacityLeft()
                                * fillsAt.value()
                                / capacity.loadFactor().value());
    }

    /** The pending loss that costs the system most, if any costs it something. */
    static Optional<PendingLoss> worstLoss(Projection now) {
        return now.baseline().pendingLosses().stream()
                .filter(loss -> left(now, loss) < 1)
                .min(Comparator.comparingDouble(loss -> left(now, loss)));
    }

    /** An earlier level, whose capacity was the mean of so many windows, with this window in that mean. */
    CapacitySnapshot averagedWith(CapacitySnapshot earlier, int windows) {
        double mean = (windows * earlier.throughput.value() + throughput.value()) / (windows + 1);
        return throughput.value() > 0
                ? new CapacitySnapshot(
                        throughput.times(mean / throughput.value()),
                        earlier.resources,
                        earlier.mix,
                        earlier.replicas,
                        earlier.throttledShare)
                : earlier;
    }

    /** The share of the requests that has moved to other workloads since an earlier level. */
    double mixMovedSince(CapacitySnapshot earlier) {
        return mix.entrySet().stream()
                .mapToDouble(share -> Math.max(0, share.getValue() - earlier.mix.getOrDefault(share.getKey(), 0.0)))
                .sum();
    }
}
