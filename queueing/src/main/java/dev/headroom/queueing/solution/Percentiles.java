package dev.headroom.queueing.solution;

/** Seconds within which 95% and 99% of a workload's requests finish; infinite under overload. */
public record Percentiles(double p95, double p99) {}
