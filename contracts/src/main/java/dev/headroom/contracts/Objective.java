package dev.headroom.contracts;

import org.jspecify.annotations.Nullable;

/** The response times, in seconds, that a workload should stay under. */
public record Objective(
        @Nullable Double mean,
        @Nullable Double p95,
        @Nullable Double p99) {}
