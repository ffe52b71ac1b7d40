package dev.headroom.solver.project;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Objective;
import dev.headroom.contracts.SnapshotFormat;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.SolvedLoadRange;
import dev.headroom.solver.forecast.LoadHistory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns each of a system's assessments into a projection, with or without a baseline. */
public final class ProjectionStage implements Stage<Assessment, Projection> {
    public static final Stage.Factory<Assessment, Projection> FACTORY = ProjectionStage::new;

    private static final SnapshotFormat<Stored> FORMAT =
            SnapshotFormat.json("solver-service", List.of(json -> Json.read(json, Stored.class)));
    private static final double SCALE_WEIGHT = 0.1;
    private static final double WIDEST_SCALE = 2;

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
    private @Nullable ProjectionDraft latest;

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

    /** @param snapshot null for a fresh start */
    public ProjectionStage(String system, byte @Nullable [] snapshot) {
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
        advance(assessment);
        Projection projection = latest();
        latest = null;
        return List.of(projection);
    }

    @Override
    public void replay(Assessment assessment) {
        advance(assessment);
        latest = null;
    }

    /**
     * Takes an assessment as {@link #accept} does, and gives only what alerts are decided on. It lacks the curves, percentiles,
     * demands and advice, which take most of a projection's time. A replay needs those only of its {@link #latest} window.
     */
    public Projection outline(Assessment assessment) {
        ProjectionDraft draft = advance(assessment);
        return draft.solved() == null ? draft.unmodelled() : draft.outline(objectiveOutlooks(draft, draft.solved()));
    }

    /** The whole projection of the assessment that was last given to {@link #outline}. */
    public Projection latest() {
        ProjectionDraft draft = Objects.requireNonNull(latest, "no outline has been made");
        SolvedBaseline solved = draft.solved();
        if (solved == null) {
            return draft.unmodelled();
        }
        advice = Objects.requireNonNull(advice).solved();
        SolvedLoadRange loadRange = loadRange();
        Window window = draft.assessment().window();
        Model scaled = CachedForecast.scaled(solved.model(), cachedForecast.counts());
        return draft.whole(
                objectiveOutlooks(draft, solved),
                new ProjectionDraft.Details(
                        advice.given(status, solved),
                        scales,
                        loadRange == null
                                ? null
                                : new CurveBuilder(loadRange, solved, measuredPoints.like(solved, window)).plot(),
                        solved.bounded() ? PeakLoad.of(solved, scaled, history, draft.traffic(), window.end()) : null,
                        memory));
    }

    /** Updates all that is remembered. */
    private ProjectionDraft advance(Assessment assessment) {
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
        SolvedBaseline solved = baseline == null ? null : SolvedBaseline.of(baseline);
        List<ResponseTimeBound> bounds = solved == null ? List.of() : bounds(traffic, solved.model());
        if (solved != null) {
            history.prefer(solved.model().workloads().keySet());
            rescale(traffic, solved.model());
            baselineHistory = baselineHistory.after(status, solved);
            cachedForecast = cachedForecast.after(solved, history, bounds, window, changed);
            advice = CachedSizing.refreshed(advice, solved, bounds);
            cachedRange = solved.bounded() ? CachedLoadRange.refreshed(cachedRange, solved, bounds) : null;
        }
        latest = new ProjectionDraft(
                assessment,
                traffic,
                solved,
                bounds,
                measuredAt,
                cachedForecast.forecast(),
                scorecard.score(),
                baselineHistory.revisions());
        return latest;
    }

    private List<ObjectiveOutlook> objectiveOutlooks(ProjectionDraft draft, SolvedBaseline solved) {
        List<ObjectiveOutlook> outlooks = new ArrayList<>();
        for (ResponseTimeBound bound : draft.bounds()) {
            outlooks.add(OutlookBuilder.objective(
                    bound, solved, loadRange(), draft.assessment().window()));
        }
        return List.copyOf(outlooks);
    }

    private @Nullable SolvedLoadRange loadRange() {
        cachedRange = cachedRange == null ? null : cachedRange.solved();
        return cachedRange == null ? null : cachedRange.loadRange();
    }

    /** A workload that is absent from a window keeps the objective that it last had. */
    private List<ResponseTimeBound> bounds(WindowTraffic traffic, Model model) {
        objectives.keySet().removeAll(traffic.throughputs().keySet());
        objectives.putAll(traffic.objectives());
        objectives.keySet().retainAll(model.workloads().keySet());
        List<ResponseTimeBound> bounds = new ArrayList<>();
        for (String name : model.workloads().keySet()) {
            Objective objective = objectives.get(name);
            if (objective != null) {
                bounds.addAll(ResponseTimeBound.of(name, objective));
            }
        }
        return List.copyOf(bounds);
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
