package dev.headroom.queueing.solution;

import dev.headroom.queueing.api.Internal;

/** Seconds within which 95% and 99% of a workload's requests finish; infinite under overload. */
public record Percentiles(double p95, double p99) {
    @Internal
    public Percentiles {}
}
