package dev.headroom.contracts;

import java.time.Instant;
import java.util.List;

/**
 * A time of more or less traffic that the user knows of, such as a sale.
 *
 * @param factor what it multiplies the usual load by
 * @param workloads those that it applies to; empty for all
 */
public record TrafficEvent(String name, Instant start, Instant end, double factor, List<String> workloads) {
    public TrafficEvent {
        workloads = List.copyOf(workloads);
    }

    public double factorFor(String workload) {
        return workloads.isEmpty() || workloads.contains(workload) ? factor : 1;
    }
}
