package dev.headroom.contracts.projection;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.queueing.model.Named;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A baseline, as far as it is needed to compare it with another.
 *
 * @param capacity in requests per second, at the mix of its time
 * @param demands seconds, by workload and then resource
 */
public record BaselineRevision(
        int revision,
        Instant fittedAt,
        Assessment.Status status,
        @Nullable String bottleneck,
        @Nullable Double capacity,
        Map<String, Double> servers,
        Map<String, Map<String, Double>> demands) {
    public BaselineRevision {
        servers = Named.numbers(servers);
        demands = Named.table(demands);
    }
}
