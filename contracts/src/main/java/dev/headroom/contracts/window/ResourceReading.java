package dev.headroom.contracts.window;

import dev.headroom.contracts.AddedLater;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One resource in one window.
 *
 * @param covers for a pool or lock, the resources used only while it is held; for a path, the devices behind it
 * @param servers the mean over the window, or a pool's size; null where its signal gave nothing
 * @param utilization per server; a wrong unit or server count may put it above 1
 * @param demand busy server-seconds per completed request, over all workloads
 * @param operations visits per second, such as I/Os or acquisitions
 * @param queueDepth mean number present, waiting or in service
 * @param usage what accounting attributes to each workload, where that is measured
 * @param serversAssumed whether {@code servers} is a guess, and there may be more
 * @param threadsPerCore how many of the servers share one physical core; null where unknown
 * @param replicas by name, those that reported for the whole window; empty where replicas are not told apart
 * @param maxReplicas the most that an autoscaler may run; null without one
 * @param deployment null where no metric says how the replicas are run
 */
public record ResourceReading(
        Resource.Kind kind,
        Resource.Scheduling scheduling,
        List<String> covers,
        @Nullable Double servers,
        @Nullable Double utilization,
        @Nullable Double demand,
        @Nullable Double operations,
        @Nullable Double queueDepth,
        Map<String, Usage> usage,
        boolean serversAssumed,
        @Nullable Double threadsPerCore,
        @AddedLater Map<String, Replica> replicas,
        @Nullable Double maxReplicas,
        @Nullable Deployment deployment) {

    public ResourceReading {
        replicas = Objects.requireNonNullElse(replicas, Map.of());
    }

    /** One replica's busy servers, and the requests that it completed per second where they are counted. */
    public record Replica(double busy, @Nullable Double throughput) {}

    /** One workload's accounted use: mean busy servers, and logical operations per second. */
    public record Usage(@Nullable Double busy, @Nullable Double operations) {}

    public static ResourceReading queue(double servers, @Nullable Double utilization) {
        return new ResourceReading(
                Resource.Kind.QUEUE,
                Resource.Scheduling.PROCESSOR_SHARING,
                List.of(),
                servers,
                utilization,
                null,
                null,
                null,
                Map.of(),
                false,
                null,
                Map.of(),
                null,
                null);
    }
}
