package dev.headroom.solver.web;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ProjectionScore;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.ResponseTimeCurves;
import dev.headroom.contracts.projection.WorkloadOutlook;
import dev.headroom.queueing.model.Resource;
import dev.headroom.solver.curve.ResponseTimeCurve;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.fleet.SystemView;
import dev.headroom.solver.web.ScrapeGauges.Family;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusScrapeRequest;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fleet's answers as metrics, read afresh at each scrape so that no series outlives its subject. */
record FleetMetrics(FleetState fleet) implements MultiCollector {
    private static final List<String> LOADS = List.of("1.25", "1.5", "2", "3");
    private static final String SYSTEM = "system";
    private static final String RESOURCE = "resource";
    private static final String WORKLOAD = "workload";

    @Override
    public MetricSnapshots collect() {
        return collect(name -> true);
    }

    @Override
    public MetricSnapshots collect(@Nullable Predicate<String> wanted, PrometheusScrapeRequest request) {
        return collect(wanted);
    }

    @Override
    public MetricSnapshots collect(@Nullable Predicate<String> wanted) {
        ScrapeGauges gauges = new ScrapeGauges(wanted == null ? name -> true : wanted);
        for (SystemView view : gauges.wantsNone() ? List.<SystemView>of() : fleet.systems()) {
            Projection now = view.projection();
            gauges.set(Family.SILENT, view.silent() ? 1.0 : 0.0, SYSTEM, now.system());
            gauges.set(Family.LAST_WINDOW_TIMESTAMP_SECONDS, now.at().toEpochMilli() / 1000.0, SYSTEM, now.system());
            gauges.set(Family.WINDOW_SECONDS, now.windowSeconds(), SYSTEM, now.system());
            boolean catchingUp = fleet.isCatchingUp(view);
            gauges.set(Family.CATCHING_UP, catchingUp ? 1.0 : 0.0, SYSTEM, now.system());
            if (catchingUp) {
                // Prometheus stamps a value with the time of its scrape, so a past answer would pass for the present
                // one.
                continue;
            }
            if (!view.silent()) {
                gauges.set(Family.BASELINE_VALIDATED, now.validated() ? 1.0 : 0.0, SYSTEM, now.system());
            }
            evidence(now, gauges);
            capacity(now, gauges);
            now.resources().forEach(resource -> resource(now, resource, gauges));
            now.workloads().forEach(workload -> workload(now, workload, gauges));
            for (Alert.Name name : Alert.Name.values()) {
                double count = (double) view.firing().stream()
                        .filter(alert -> alert.name() == name)
                        .count();
                gauges.set(Family.ALERT_FIRING, count, SYSTEM, now.system(), "alert", name.title());
            }
            view.firing().stream()
                    .filter(alert -> alert.name() == Alert.Name.DEMAND_DRIFT)
                    .map(Alert::labels)
                    .distinct()
                    .forEach(labels -> gauges.set(
                            Family.DEMAND_DRIFT,
                            1.0,
                            SYSTEM,
                            now.system(),
                            WORKLOAD,
                            labels.getOrDefault(WORKLOAD, ""),
                            RESOURCE,
                            labels.getOrDefault(RESOURCE, "")));
        }
        return gauges.snapshots();
    }

    private static void evidence(Projection now, ScrapeGauges gauges) {
        String system = now.system();
        gauges.set(Family.MISSING_SIGNALS, (double) now.missing().size(), SYSTEM, system);

        now.baseline()
                .demands()
                .forEach((workload, demands) -> demands.forEach((resource, demand) -> gauges.set(
                        Family.SERVICE_DEMAND_SECONDS,
                        demand.value(),
                        SYSTEM,
                        system,
                        WORKLOAD,
                        workload,
                        RESOURCE,
                        resource)));
        if (!now.score().isEmpty()) {
            ProjectionScore last = now.score().get(now.score().size() - 1);
            ProjectionScore.Outcome time = last.responseTime();
            gauges.set(
                    Family.PROJECTION_ERROR_RATIO,
                    last.utilization().error(),
                    SYSTEM,
                    system,
                    "measure",
                    "utilization");
            gauges.set(
                    Family.PROJECTION_ERROR_RATIO,
                    time == null ? null : time.error(),
                    SYSTEM,
                    system,
                    "measure",
                    "response_time");
        }
    }

    private static void capacity(Projection now, ScrapeGauges gauges) {
        Projection.Capacity capacity = now.capacity();
        if (capacity == null) {
            return;
        }
        String system = now.system();
        Estimate factor = capacity.loadFactor();
        gauges.set(Family.CAPACITY_REQUESTS_PER_SECOND, capacity.throughput().value(), SYSTEM, system);
        gauges.set(Family.CURRENT_REQUESTS_PER_SECOND, capacity.current(), SYSTEM, system);
        Estimate slowsAt = capacity.slowsAt();
        gauges.set(Family.DEMONSTRATED_REQUESTS_PER_SECOND, capacity.demonstrated(), SYSTEM, system);
        gauges.set(Family.SLOWS_AT_REQUESTS_PER_SECOND, slowsAt == null ? null : slowsAt.value(), SYSTEM, system);
        gauges.set(Family.LOAD_FACTOR_LIMIT, factor.value(), SYSTEM, system);
        gauges.set(Family.LOAD_FACTOR_LIMIT_BOUND, factor.low(), SYSTEM, system, "bound", "low");
        gauges.set(Family.LOAD_FACTOR_LIMIT_BOUND, orInfinite(factor.high()), SYSTEM, system, "bound", "high");
        if (factor.value() <= 1 || now.forecast().growthPerWeek() != null) {
            double seconds = factor.value() <= 1 ? 0 : until(now.forecast().saturatesAt(), now);
            gauges.set(Family.TIME_TO_SATURATION_SECONDS, seconds, SYSTEM, system);
        }
        comingPeaks(now, gauges);
        for (ObjectiveOutlook objective : now.objectives()) {
            gauges.set(
                    Family.OBJECTIVE_LOAD_FACTOR_LIMIT,
                    objective.roomLeft(),
                    SYSTEM,
                    system,
                    WORKLOAD,
                    objective.workload(),
                    "statistic",
                    objective.statistic());
        }
        now.forecast()
                .objectives()
                .forEach((workload, moment) -> gauges.set(
                        Family.TIME_TO_OBJECTIVE_BREACH_SECONDS,
                        until(moment, now),
                        SYSTEM,
                        system,
                        WORKLOAD,
                        workload));
    }

    private static void comingPeaks(Projection now, ScrapeGauges gauges) {
        String system = now.system();
        now.forecast().peak().forEach((horizon, peak) -> {
            Family family = Family.FORECAST_PEAK_REQUESTS_PER_SECOND;
            gauges.set(family, peak.low(), SYSTEM, system, "horizon", horizon, "bound", "low");
            gauges.set(family, peak.value(), SYSTEM, system, "horizon", horizon, "bound", "median");
            gauges.set(family, peak.high(), SYSTEM, system, "horizon", horizon, "bound", "high");
            gauges.set(
                    Family.SATURATION_PROBABILITY_RATIO,
                    now.forecast().probability().get(horizon),
                    SYSTEM,
                    system,
                    "horizon",
                    horizon);
        });
    }

    private static void resource(Projection now, ResourceOutlook resource, ScrapeGauges gauges) {
        String[] labels = {SYSTEM, now.system(), RESOURCE, resource.name()};
        Double utilization = resource.utilization() == null ? resource.measuredUtilization() : resource.utilization();
        gauges.set(
                resource.kind() == Resource.Kind.PATH ? Family.PATH_UTILIZATION_RATIO : Family.UTILIZATION_RATIO,
                utilization,
                labels);
        gauges.set(Family.SERVERS, resource.servers(), labels);
        gauges.set(Family.REQUIRED_SERVERS, resource.requiredServers(), labels);
        gauges.set(Family.REPLICAS, count(resource.replicas()), labels);
        gauges.set(Family.REQUIRED_REPLICAS, count(resource.requiredReplicas()), labels);
        if (now.bottleneck() != null) {
            gauges.set(Family.BOTTLENECK, resource.name().equals(now.bottleneck()) ? 1.0 : 0.0, labels);
        }
        if (resource.fillsAt() != null) {
            gauges.set(Family.RESOURCE_LOAD_FACTOR_LIMIT, resource.fillsAt().value(), labels);
        }
    }

    private static void workload(Projection now, WorkloadOutlook workload, ScrapeGauges gauges) {
        ResponseTimeCurves curves = now.curves();
        ResponseTimeCurves.Curve curve =
                curves == null ? null : curves.workloads().get(workload.name());
        if (curves == null || curve == null) {
            return;
        }
        BiConsumer<String, Double> set = (load, seconds) -> gauges.set(
                Family.PROJECTED_RESPONSE_TIME_SECONDS,
                seconds,
                SYSTEM,
                now.system(),
                WORKLOAD,
                workload.name(),
                "load",
                load);
        set.accept("1", orInfinite(workload.responseTime()));
        ResponseTimeCurve line = new ResponseTimeCurve(curves.loads(), curve.mean());
        boolean closed = now.model() != null && WorkloadIntensities.anyClosed(now.model());
        for (String load : LOADS) {
            double seconds = line.at(Double.parseDouble(load));
            if (Double.isFinite(seconds) || !closed) {
                set.accept(load, Rounding.round(seconds));
            }
        }
    }

    private static double until(Forecast.@Nullable Moment moment, Projection now) {
        return moment == null
                ? Double.POSITIVE_INFINITY
                : (double)
                        Math.max(0, Duration.between(now.at(), moment.value()).toSeconds());
    }

    private static @Nullable Double count(@Nullable Integer value) {
        return value == null ? null : value.doubleValue();
    }

    private static double orInfinite(@Nullable Double value) {
        return Objects.requireNonNullElse(value, Double.POSITIVE_INFINITY);
    }
}
