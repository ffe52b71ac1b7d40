package dev.headroom.solver.project;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Objective;
import dev.headroom.contracts.SnapshotFormat;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.SolvedLoadRange;
import dev.headroom.solver.forecast.LoadHistory;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns each of a system's assessments into a projection, with or without a baseline. */
public final class ProjectionStage implements Stage<Assessment, Projection> {
    public static final Stage.Factory<Assessment, Projection> FACTORY = ProjectionStage::new;

    private static final SnapshotFormat<Stored> FORMAT =
            SnapshotFormat.json("solver-service", List.of(json -> Json.read(json, Stored.class)));
    private static final double SCALE_WEIGHT = 0.1;
    private static final double WIDEST_SCALE = 2;
    private static final Forecast NO_FORECAST = Forecast.none("A forecast needs a baseline and some traffic.");

    private final LoadHistory history;
    private final Map<String, Objective> objectives;
    private final Map<String, Double> scales;
    private Assessment.Status status;
    private MeasuredPoints measuredPoints;
    private ProjectionScorecard scorecard;
    private BaselineHistory baselineHistory;
    private CachedForecast cachedForecast;
    private Map<String, MemoryTrend> memory;
    private @Nullable CachedLoadRange cachedRange;
    private @Nullable CachedSizing advice;
    private @Nullable Instant measuredAt;

    record Stored(
            int version,
            LoadHistory.Stored history,
            Map<String, Objective> objectives,
            Map<String, Double> scales,
            Assessment.Status status,
            @JsonProperty("sightings") MeasuredPoints measuredPoints,
            ProjectionScorecard scorecard,
            @JsonProperty("annals") BaselineHistory baselineHistory,
            @JsonProperty("prospect") CachedForecast cachedForecast,
            @JsonProperty("drawing") @Nullable CachedLoadRange cachedRange,
            @Nullable CachedSizing advice,
            @Nullable Instant measuredAt,
            @Nullable Map<String, MemoryTrend> memory) {
        static final Stored FRESH = new Stored(
                FORMAT.version(),
                LoadHistory.Stored.EMPTY,
                Map.of(),
                Map.of(),
                Assessment.Status.NONE,
                MeasuredPoints.NONE,
                ProjectionScorecard.BLANK,
                BaselineHistory.EMPTY,
                CachedForecast.NONE,
                null,
                null,
                null,
                null);
    }

    private ProjectionStage(String system, byte @Nullable [] snapshot) {
        Stored stored = snapshot == null ? Stored.FRESH : FORMAT.read(system, snapshot);
        history = new LoadHistory(stored.history());
        objectives = new LinkedHashMap<>(stored.objectives());
        scales = new LinkedHashMap<>(stored.scales());
        status = stored.status();
        measuredPoints = stored.measuredPoints();
        scorecard = stored.scorecard();
        baselineHistory = stored.baselineHistory();
        cachedForecast = stored.cachedForecast();
        cachedRange = stored.cachedRange();
        advice = stored.advice();
        measuredAt = stored.measuredAt();
        memory = Objects.requireNonNullElse(stored.memory(), Map.of());
    }

    @Override
    public byte[] snapshot() {
        return Json.write(new Stored(
                FORMAT.version(),
                history.stored(),
                objectives,
                scales,
                status,
                measuredPoints,
                scorecard,
                baselineHistory,
                cachedForecast,
                cachedRange,
                advice,
                measuredAt,
                memory));
    }

    @Override
    public List<Projection> accept(Assessment assessment) {
        Window window = assessment.window();
        WindowTraffic traffic = WindowTraffic.of(assessment);
        boolean changed = !assessment.drifts().isEmpty() || assessment.status() != status;
        status = assessment.status();
        if (changed) {
            cachedRange = null;
            advice = null;
        }
        if (!traffic.throughputs().isEmpty()) {
            measuredAt = window.end();
        }
        history.add(window.start(), window.end(), traffic.offered(), traffic.unmeasured());
        memory = MemoryTrend.after(memory, window, traffic);
        measuredPoints = (assessment.drifts().isEmpty() ? measuredPoints : MeasuredPoints.NONE).after(traffic, window);
        scorecard = scorecard.after(assessment, traffic);
        if (!assessment.drifts().isEmpty()) {
            scales.clear();
        }
        Baseline baseline = assessment.baseline();
        return List.of(
                baseline == null
                        ? unmodelled(assessment, traffic)
                        : modelled(assessment, traffic, SolvedBaseline.of(baseline), changed));
    }

    private Projection unmodelled(Assessment assessment, WindowTraffic traffic) {
        Window window = assessment.window();
        return new Projection(
                Projection.VERSION,
                assessment.system(),
                window.end(),
                measuredAt,
                window.seconds(),
                BaselineStatus.none(assessment.reasons()),
                null,
                null,
                OutlookBuilder.measuredResources(window),
                OutlookBuilder.measuredWorkloads(traffic),
                List.of(),
                null,
                NO_FORECAST,
                scorecard.score(),
                baselineHistory.revisions(),
                assessment.drifts(),
                window.missing(),
                null,
                OutlookBuilder.replicas(window),
                null,
                null);
    }

    private Projection modelled(Assessment assessment, WindowTraffic traffic, SolvedBaseline solved, boolean changed) {
        Window window = assessment.window();
        List<ResponseTimeBound> bounds = bounds(traffic, solved.model());
        history.prefer(solved.model().workloads().keySet());
        rescale(traffic, solved.model());
        baselineHistory = baselineHistory.after(status, solved);
        Map<String, Double> mostServers = MaxReplicasCapacity.mostServers(solved.model(), window);
        cachedForecast = cachedForecast.after(solved, history, bounds, window, changed);
        advice = CachedSizing.refreshed(advice, solved, bounds);
        cachedRange = solved.bounded() ? CachedLoadRange.refreshed(cachedRange, solved, bounds) : null;
        SolvedLoadRange loadRange = cachedRange == null ? null : cachedRange.loadRange();
        List<ObjectiveOutlook> outlooks = bounds.stream()
                .map(bound -> OutlookBuilder.objective(bound, solved, loadRange, window))
                .toList();
        Model scaled = CachedForecast.scaled(solved.model(), cachedForecast.counts());
        PeakLoad peak = solved.bounded() ? PeakLoad.of(solved, scaled, history, traffic, window.end()) : null;
        return new Projection(
                Projection.VERSION,
                assessment.system(),
                window.end(),
                measuredAt,
                window.seconds(),
                OutlookBuilder.trust(assessment, solved.baseline()),
                solved.bounded() ? solved.capacity().bottleneck().orElse(null) : null,
                solved.bounded()
                        ? solved.outlook(
                                NextMeasurementAdvice.of(solved, outlooks, window.seconds()),
                                MaxReplicasCapacity.atMaximum(solved, mostServers))
                        : null,
                OutlookBuilder.resources(solved, window, advice.given(status, solved)),
                OutlookBuilder.workloads(solved, traffic, scales),
                outlooks,
                loadRange == null
                        ? null
                        : new CurveBuilder(loadRange, solved, measuredPoints.like(solved, window)).plot(),
                Objects.requireNonNullElse(cachedForecast.forecast(), NO_FORECAST),
                scorecard.score(),
                baselineHistory.revisions(),
                assessment.drifts(),
                window.missing(),
                solved.model(),
                OutlookBuilder.replicas(window),
                peak == null ? null : peak.summary(),
                peak == null
                        ? null
                        : new ScalingAnswers(solved, peak, window)
                                .scaling(status == Assessment.Status.VALIDATED, outlooks, memory));
    }

    /** A workload that is absent from a window keeps the objective that it last had. */
    private List<ResponseTimeBound> bounds(WindowTraffic traffic, Model model) {
        objectives.keySet().removeAll(traffic.throughputs().keySet());
        objectives.putAll(traffic.objectives());
        objectives.keySet().retainAll(model.workloads().keySet());
        return model.workloads().keySet().stream()
                .flatMap(name ->
                        Stream.ofNullable(objectives.get(name)).flatMap(o -> ResponseTimeBound.of(name, o).stream()))
                .toList();
    }

    /** Follows the ratio of measured to modelled response time, which what-if answers are scaled by. */
    private void rescale(WindowTraffic traffic, Model model) {
        scales.keySet().retainAll(model.workloads().keySet());
        if (traffic.complete() && !traffic.responseTimes().isEmpty()) {
            Solver.means(traffic.on(model)).workloads().forEach((name, modelled) -> {
                double ratio = traffic.responseTimes().getOrDefault(name, Double.NaN) / modelled.responseTime();
                if (ratio > 0 && Double.isFinite(ratio)) {
                    double scale = scales.getOrDefault(name, 1.0);
                    scales.put(
                            name,
                            scale + SCALE_WEIGHT * (Math.max(1 / WIDEST_SCALE, Math.min(WIDEST_SCALE, ratio)) - scale));
                }
            });
        }
    }
}
