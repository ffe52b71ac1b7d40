package dev.headroom.contracts.config;

import dev.headroom.contracts.TrafficEvent;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One system of a config.
 *
 * @param window null to have it chosen from the spacing of the samples
 * @param lateness how long every window waits for stragglers, at the least
 * @param shards over how many partitions its series are spread
 * @param replicaLabels labels that only tell copies of the same series apart
 * @param parts its workloads, resources and services
 * @param databases the systems of the databases that it shares with others
 */
public record SystemConfig(
        @Nullable Duration window,
        Duration lateness,
        int shards,
        List<String> replicaLabels,
        List<ConfigPart> parts,
        List<TrafficEvent> events,
        List<String> databases) {
    static final List<String> USUAL_REPLICA_LABELS = List.of("prometheus_replica", "__replica__");

    public SystemConfig {
        replicaLabels = List.copyOf(replicaLabels);
        parts = List.copyOf(parts);
        events = List.copyOf(events);
        databases = List.copyOf(databases);
    }

    public static SystemConfig of(@Nullable Duration window, List<ConfigPart> parts) {
        return new SystemConfig(window, Duration.ZERO, 1, USUAL_REPLICA_LABELS, parts, List.of(), List.of());
    }

    public SystemConfig withParts(List<ConfigPart> value) {
        return new SystemConfig(window, lateness, shards, replicaLabels, value, events, databases);
    }
}
