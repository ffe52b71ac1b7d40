package dev.headroom.contracts.window;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.TrafficEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A record on {@code headroom.windows}: what one system did in one stretch of event time.
 *
 * <p>It describes the system too, so later stages need no configuration. What was not measured is null, never zero.
 *
 * @param services the call graph, empty where there is none
 * @param missing each signal that gave nothing in this window
 * @param events those of the config, past and to come
 * @param databases the systems of the databases that this one shares with others
 */
public record Window(
        int version,
        String system,
        Instant start,
        Instant end,
        Map<String, WorkloadReading> workloads,
        Map<String, ResourceReading> resources,
        Map<String, ServiceReading> services,
        List<Missing> missing,
        @AddedLater Faults faults,
        @AddedLater List<TrafficEvent> events,
        @AddedLater List<String> databases) {
    public static final int VERSION = 1;

    public Window {
        faults = Objects.requireNonNullElse(faults, Faults.NONE);
        events = Objects.requireNonNullElse(events, List.of());
        databases = Objects.requireNonNullElse(databases, List.of());
    }

    /**
     * What went wrong in a window, other than signals without data.
     *
     * @param failures requests per second that failed or were refused; they are in no workload's throughput
     * @param counterFell whether a counter fell far without restarting, as when several processes answer in turn
     */
    public record Faults(double failures, boolean counterFell) {
        public static final Faults NONE = new Faults(0, false);
    }

    /**
     * A signal without data.
     *
     * @param name the workload or resource that it belongs to
     * @param reason in plain words, with the nearest series where the selector never matched
     */
    public record Missing(String name, String reason) {}

    public double seconds() {
        return Duration.between(start, end).toMillis() / 1000.0;
    }
}
