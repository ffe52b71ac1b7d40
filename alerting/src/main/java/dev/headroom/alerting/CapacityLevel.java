package dev.headroom.alerting;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.WorkloadOutlook;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A capacity with what it rests on, so that a later fall can be explained.
 *
 * @param throughput with every autoscaler at its maximum, since one that removes replicas can add them back
 * @param mix each workload's share of the requests
 */
record CapacityLevel(Estimate throughput, Map<String, Supply> resources, Map<String, Double> mix) {

    /** @param background with {@code requested}, the utilization that no request causes, and the rest */
    record Supply(double servers, double background, double requested) {}

    static CapacityLevel of(Projection now, Projection.Capacity capacity) {
        Map<String, Supply> resources = new TreeMap<>();
        for (ResourceOutlook resource : now.resources()) {
            double requested = resource.shares().values().stream()
                    .mapToDouble(share -> share)
                    .sum();
            double utilization = Objects.requireNonNullElse(resource.utilization(), 0.0);
            resources.put(
                    resource.name(),
                    new Supply(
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
        return new CapacityLevel(scaled == null ? capacity.throughput() : scaled.throughput(), resources, mix);
    }

    /** The share of the requests that has moved to other workloads since an earlier level. */
    double mixMovedSince(CapacityLevel earlier) {
        return mix.entrySet().stream()
                .mapToDouble(share -> Math.max(0, share.getValue() - earlier.mix.getOrDefault(share.getKey(), 0.0)))
                .sum();
    }
}
