package dev.headroom.contracts.projection;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.file.SavedModel;
import dev.headroom.queueing.file.StatedObjective;
import dev.headroom.queueing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A record on {@code headroom.projections}: all that can be said of one system after one window.
 *
 * <p>The latest one alone answers for its system. "Load" is always a multiple of the model's load, at the same mix.
 *
 * @param at the end of the window
 * @param measuredAt the end of the last window in which traffic was measured, which the answers are as old as; null if
 *     there has been none
 * @param bottleneck what stops throughput first as the mix grows; null without a baseline or without traffic
 * @param resources in the order in which they fill
 * @param score how earlier projections came out, oldest first
 * @param history the baselines worth remembering, oldest first; the last is in force
 * @param drifts the changes of demand that were established in this window
 * @param replicas of the service that takes the requests; null where its replicas are not told apart
 * @param busyHour null without a capacity
 * @param scaling null without a capacity
 */
public record Projection(
        int version,
        String system,
        Instant at,
        @Nullable Instant measuredAt,
        double windowSeconds,
        BaselineStatus baseline,
        @Nullable String bottleneck,
        @Nullable Capacity capacity,
        List<ResourceOutlook> resources,
        List<WorkloadOutlook> workloads,
        List<ObjectiveOutlook> objectives,
        @Nullable ResponseTimeCurves curves,
        Forecast forecast,
        List<ProjectionScore> score,
        List<BaselineRevision> history,
        List<Assessment.Drift> drifts,
        List<Window.Missing> missing,
        @Nullable Model model,
        @Nullable Replicas replicas,
        @Nullable BusyHour busyHour,
        @Nullable ScalingOutlook scaling) {
    public static final int VERSION = 1;

    /**
     * The most that the system can take at today's mix.
     *
     * @param current today's throughput
     * @param demonstrated the highest throughput that was seen served well
     * @param slowsAt the throughput at which clients' response times turn upward
     * @param doubts the largest sources of doubt, largest first
     * @param nextMeasurement what would narrow the interval most
     * @param atMaxReplicas null without an autoscaler
     */
    public record Capacity(
            Estimate throughput,
            Estimate loadFactor,
            double current,
            @Nullable Double demonstrated,
            @Nullable Estimate slowsAt,
            @AddedLater List<String> doubts,
            @Nullable String nextMeasurement,
            @Nullable AtMaxReplicas atMaxReplicas) {

        public Capacity {
            doubts = Objects.requireNonNullElse(doubts, List.of());
        }
    }

    /** The capacity with every autoscaler at its maximum. */
    public record AtMaxReplicas(Estimate throughput, String bottleneck) {}

    /**
     * The busiest hour of the last two weeks, at its own mix and with every autoscaler at its maximum.
     *
     * @param at its end
     * @param requiredReplicas the fewest that keep each replica under 80% busy then
     * @param withoutOneReplica the load factor that is left if one replica is lost; null where none are told apart
     */
    public record BusyHour(
            Instant at,
            double throughput,
            Estimate loadFactor,
            String bottleneck,
            @Nullable Integer requiredReplicas,
            @Nullable Double withoutOneReplica) {}

    /** @param max an autoscaler's maximum; null without one */
    public record Replicas(int current, @Nullable Integer max) {}

    public boolean validated() {
        return baseline.status() == Assessment.Status.VALIDATED;
    }

    public Optional<ResourceOutlook> resource(@Nullable String name) {
        for (ResourceOutlook resource : resources) {
            if (resource.name().equals(name)) {
                return Optional.of(resource);
            }
        }
        return Optional.empty();
    }

    /** Its model as a file holds it, with the objectives. */
    public SavedModel saved(Model baselineModel) {
        return new SavedModel(
                baselineModel,
                objectives.stream()
                        .map(one -> new StatedObjective(one.workload(), one.statistic(), one.seconds()))
                        .toList());
    }
}
