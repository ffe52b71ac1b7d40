package dev.headroom.queueing.solution;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Named;
import java.util.Map;
import java.util.Optional;

/** All that is known of a solved model: its means, its percentiles by workload, and its capacity. */
public record Solution(Performance performance, Map<String, Percentiles> percentiles, Capacity capacity) {
    @Internal
    public Solution {
        percentiles = Named.copy(percentiles);
    }

    public WorkloadResult workload(String name) {
        return performance.workload(name);
    }

    public ResourceResult resource(String name) {
        return performance.resource(name);
    }

    public Percentiles percentilesOf(String workload) {
        return Named.get(percentiles, workload);
    }

    public boolean saturated() {
        return performance.saturated();
    }

    public Optional<String> bottleneck() {
        return capacity.bottleneck();
    }
}
