package dev.headroom.contracts.projection;

import dev.headroom.contracts.Estimate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows for the way that a service is run. Loads are multiples of the busy hour's, and what cannot be known is null.
 *
 * @param withoutOneNode the load factor that is left if the node with the most replicas is lost
 * @param withoutOneZone the same for a zone
 * @param cpuTarget the autoscaler's target, as a share of the requested CPU
 * @param highestCpuTarget the highest such target that keeps the objectives, or else keeps response times from turning upward
 * @param spareCores the requested cores that the busy hour does not need
 * @param replicasExceedingConnections the fewest replicas whose pools together exceed the database's connections
 * @param memoryFillsAt the load factor at which a replica reaches its memory limit, where that comes before capacity
 * @param throttledShare the share of the scheduler's periods in which the replicas now run into their CPU limit
 * @param consumer null unless it reads a topic
 * @param databases the systems of the databases that it shares with others
 */
public record ScalingOutlook(
        @Nullable Double withoutOneNode,
        @Nullable Double withoutOneZone,
        @Nullable Double cpuTarget,
        @Nullable Double highestCpuTarget,
        @Nullable Double spareCores,
        @Nullable Integer replicasExceedingConnections,
        @Nullable Double memoryFillsAt,
        @Nullable Double throttledShare,
        @Nullable Consumer consumer,
        List<String> databases) {
    /**
     * A consumer group and the messages that wait for it.
     *
     * @param partitions the most consumers that can get work
     * @param drainSeconds how long the lag takes to clear at full speed; null if messages arrive faster than that
     */
    public record Consumer(
            double arrivalRate,
            double lag,
            @Nullable Integer partitions,
            @Nullable Estimate drainSeconds) {}
}
