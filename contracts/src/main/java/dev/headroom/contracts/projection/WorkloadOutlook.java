package dev.headroom.contracts.projection;

import org.jspecify.annotations.Nullable;

/**
 * One workload at the current load, by the model. Times are null without a baseline and when they have no bound.
 *
 * @param measuredResponseTime the mean in the last window
 * @param scale measured over modelled response time, in recent windows; what-if answers are multiplied by it
 */
public record WorkloadOutlook(
        String name,
        @Nullable Double throughput,
        @Nullable Double responseTime,
        @Nullable Double p95,
        @Nullable Double p99,
        @Nullable Double measuredResponseTime,
        double scale) {}
