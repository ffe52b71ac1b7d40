package dev.headroom.solver.web;

import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The gauges of one scrape. */
final class ScrapeGauges {
    enum Family {
        BOTTLENECK("1 for the resource that fills first, 0 for the others."),
        CAPACITY_REQUESTS_PER_SECOND("The most throughput at the current mix."),
        CURRENT_REQUESTS_PER_SECOND("The current throughput, smoothed over the last windows."),
        LOAD_FACTOR_LIMIT("Capacity as a multiple of the current load."),
        LOAD_FACTOR_LIMIT_BOUND("The ends of the 90% interval of the load factor limit."),
        RESOURCE_LOAD_FACTOR_LIMIT("The multiple of the current load at which a resource fills."),
        SERVICE_DEMAND_SECONDS("What one request of a workload asks of a resource."),
        DEMAND_DRIFT("1 for a demand that has recently changed."),
        UTILIZATION_RATIO("Utilization per server of a resource."),
        PATH_UTILIZATION_RATIO("Utilization of a path."),
        PROJECTED_RESPONSE_TIME_SECONDS("A workload's mean response time at a multiple of the current load."),
        TIME_TO_SATURATION_SECONDS("Until the first busy hour that exceeds capacity; absent with too little history."),
        SATURATION_PROBABILITY_RATIO("The chance that a busy hour exceeds capacity within a horizon."),
        FORECAST_PEAK_REQUESTS_PER_SECOND("The highest hourly throughput within a horizon, with its 90% interval."),
        OBJECTIVE_LOAD_FACTOR_LIMIT(
                "The multiple of the current load at which an objective breaks; 0 while it is broken."),
        TIME_TO_OBJECTIVE_BREACH_SECONDS("Until the first busy hour that breaks an objective of a workload."),
        SERVERS("A resource's servers, or a pool's size."),
        REQUIRED_SERVERS("The fewest servers that meet the objectives at the current load, none over 80% busy."),
        REPLICAS("The replicas that a resource's servers are spread over."),
        REQUIRED_REPLICAS("The required servers, counted in replicas."),
        DEMONSTRATED_REQUESTS_PER_SECOND("The highest throughput that was seen served well."),
        SLOWS_AT_REQUESTS_PER_SECOND("The throughput at which clients' response times turn upward."),
        BASELINE_VALIDATED("1 if the baseline is validated, else 0."),
        PROJECTION_ERROR_RATIO(
                "The relative error of the last projection that was verified at a load beyond those seen."),
        SILENT("1 while a system's metrics have stopped and its answers are withheld, else 0."),
        CATCHING_UP("1 while a system's latest window is history and its answers are withheld, else 0."),
        MISSING_SIGNALS("Signals that gave no data in the last window."),
        LAST_WINDOW_TIMESTAMP_SECONDS("The end of the last window."),
        WINDOW_SECONDS("The length of the last window."),
        ALERT_FIRING("How many alerts of one name fire.");

        private final String help;

        Family(String help) {
            this.help = help;
        }

        String metric() {
            return "headroom_" + name().toLowerCase(Locale.ROOT);
        }
    }

    private final Map<Family, GaugeSnapshot.Builder> families = new EnumMap<>(Family.class);

    private final Set<Family> wanted = EnumSet.allOf(Family.class);

    ScrapeGauges(Predicate<String> wantedMetric) {
        wanted.removeIf(family -> !wantedMetric.test(family.metric()));
    }

    boolean wantsNone() {
        return wanted.isEmpty();
    }

    /** Sets a gauge unless its value is unknown. Labels are names and values in turn. */
    void set(Family family, @Nullable Double value, String... labels) {
        if (value != null && wanted.contains(family)) {
            families.computeIfAbsent(
                            family,
                            f -> GaugeSnapshot.builder().name(f.metric()).help(f.help))
                    .dataPoint(new GaugeSnapshot.GaugeDataPointSnapshot(value, Labels.of(labels), null));
        }
    }

    MetricSnapshots snapshots() {
        MetricSnapshots.Builder all = MetricSnapshots.builder();
        families.values().forEach(family -> all.metricSnapshot(family.build()));
        return all.build();
    }
}
