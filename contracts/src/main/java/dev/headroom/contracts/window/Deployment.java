package dev.headroom.contracts.window;

import org.jspecify.annotations.Nullable;

/**
 * How the replicas behind a resource are run. What no metric tells is null.
 *
 * @param replicas how many reported
 * @param targetUtilization what an autoscaler holds their use at, as a share of {@code request}
 * @param request the servers that are reserved for each
 * @param throttledShare the share of the scheduler's periods in which they ran into their CPU limit
 * @param memoryBytes the mean working set of one replica
 * @param largestNodeShare the share of the replicas that run on the node which has the most of them
 * @param largestZoneShare the same for zones
 * @param boundByNodes whether the resource's servers are what its nodes have left, and so change with the neighbours' load
 * @param partitions the most consumers that can get work from their topics
 * @param connectionsLeft for a pool, the connections that its database allows, less those that other clients hold
 * @param runQueue the mean number of threads that were ready to run and had no core
 */
public record Deployment(
        int replicas,
        @Nullable Double minReplicas,
        @Nullable Double targetUtilization,
        @Nullable Double request,
        @Nullable Double throttledShare,
        @Nullable Double memoryBytes,
        @Nullable Double memoryLimitBytes,
        @Nullable Double largestNodeShare,
        @Nullable Double largestZoneShare,
        boolean boundByNodes,
        @Nullable Double partitions,
        @Nullable Double connectionsLeft,
        @Nullable Double runQueue) {}
