package dev.headroom.solver.project;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.Objective;
import dev.headroom.contracts.SnapshotFormat;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.Trust;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.Bound;
import dev.headroom.solver.curve.Sketch;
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
    private Sightings sightings;
    private Scorecard scorecard;
    private Annals annals;
    private Prospect prospect;
    private Map<String, MemoryTrend> memory;
    private @Nullable Drawing drawing;
    private @Nullable Advice advice;
    private @Nullable Instant measuredAt;

    record Stored(
            int version,
            LoadHistory.Stored history,
            Map<String, Objective> objectives,
            Map<String, Double> scales,
            Assessment.Status status,
            Sightings sightings,
            Scorecard scorecard,
            Annals annals,
            Prospect prospect,
            @Nullable Drawing drawing,
            @Nullable Advice advice,
            @Nullable Instant measuredAt,
            @Nullable Map<String, MemoryTrend> memory) {
        static final Stored FRESH = new Stored(
                FORMAT.version(),
                LoadHistory.Stored.EMPTY,
                Map.of(),
                Map.of(),
                Assessment.Status.NONE,
                Sightings.NONE,
                Scorecard.BLANK,
                Annals.EMPTY,
                Prospect.NONE,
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
        sightings = stored.sightings();
        scorecard = stored.scorecard();
        annals = stored.annals();
        prospect = stored.prospect();
        drawing = stored.drawing();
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
                sightings,
                scorecard,
                annals,
                prospect,
                drawing,
                advice,
                measuredAt,
                memory));
    }

    @Override
    public List<Projection> accept(Assessment assessment) {
        Window window = assessment.window();
        Traffic traffic = Traffic.of(assessment);
        boolean changed = !assessment.drifts().isEmpty() || assessment.status() != status;
        status = assessment.status();
        if (changed) {
            drawing = null;
            advice = null;
        }
        if (!traffic.throughputs().isEmpty()) {
            measuredAt = window.end();
        }
        history.add(window.start(), window.end(), traffic.offered(), traffic.unmeasured());
        memory = MemoryTrend.after(memory, window, traffic);
        sightings = (assessment.drifts().isEmpty() ? sightings : Sightings.NONE).after(traffic, window);
        scorecard = scorecard.after(assessment, traffic);
        if (!assessment.drifts().isEmpty()) {
            scales.clear();
        }
        Baseline baseline = assessment.baseline();
        return List.of(
                baseline == null
                        ? unmodelled(assessment, traffic)
                        : modelled(assessment, traffic, Solved.of(baseline), changed));
    }

    private Projection unmodelled(Assessment assessment, Traffic traffic) {
        Window window = assessment.window();
        return new Projection(
                Projection.VERSION,
                assessment.system(),
                window.end(),
                measuredAt,
                window.seconds(),
                Trust.none(assessment.reasons()),
                null,
                null,
                Outlooks.measuredResources(window),
                Outlooks.measuredWorkloads(traffic),
                List.of(),
                null,
                NO_FORECAST,
                scorecard.score(),
                annals.revisions(),
                assessment.drifts(),
                window.missing(),
                null,
                Outlooks.replicas(window),
                null,
                null);
    }

    private Projection modelled(Assessment assessment, Traffic traffic, Solved solved, boolean changed) {
        Window window = assessment.window();
        List<Bound> bounds = bounds(traffic, solved.model());
        history.prefer(solved.model().workloads().keySet());
        rescale(traffic, solved.model());
        annals = annals.after(status, solved);
        Map<String, Double> mostServers = ScaledOut.mostServers(solved.model(), window);
        prospect = prospect.after(solved, history, bounds, window, changed);
        advice = Advice.refreshed(advice, solved, bounds);
        drawing = solved.bounded() ? Drawing.refreshed(drawing, solved, bounds) : null;
        Sketch sketch = drawing == null ? null : drawing.sketch();
        List<ObjectiveOutlook> outlooks = bounds.stream()
                .map(bound -> Outlooks.objective(bound, solved, sketch, window))
                .toList();
        Model scaled = Prospect.scaled(solved.model(), prospect.counts());
        PeakLoad peak = solved.bounded() ? PeakLoad.of(solved, scaled, history, traffic, window.end()) : null;
        return new Projection(
                Projection.VERSION,
                assessment.system(),
                window.end(),
                measuredAt,
                window.seconds(),
                Outlooks.trust(assessment, solved.baseline()),
                solved.bounded() ? solved.capacity().bottleneck().orElse(null) : null,
                solved.bounded()
                        ? solved.outlook(
                                NextMeasurement.of(solved, outlooks, window.seconds()),
                                ScaledOut.atMaximum(solved, mostServers))
                        : null,
                Outlooks.resources(solved, window, advice.given(status, solved)),
                Outlooks.workloads(solved, traffic, scales),
                outlooks,
                sketch == null ? null : new Plotter(sketch, solved, sightings.like(solved, window)).plot(),
                Objects.requireNonNullElse(prospect.forecast(), NO_FORECAST),
                scorecard.score(),
                annals.revisions(),
                assessment.drifts(),
                window.missing(),
                solved.model(),
                Outlooks.replicas(window),
                peak == null ? null : peak.summary(),
                peak == null
                        ? null
                        : new ScalingAnswers(solved, peak, window)
                                .scaling(status == Assessment.Status.VALIDATED, outlooks, memory));
    }

    /** A workload that is absent from a window keeps the objective that it last had. */
    private List<Bound> bounds(Traffic traffic, Model model) {
        objectives.keySet().removeAll(traffic.throughputs().keySet());
        objectives.putAll(traffic.objectives());
        objectives.keySet().retainAll(model.workloads().keySet());
        return model.workloads().keySet().stream()
                .flatMap(name -> Stream.ofNullable(objectives.get(name)).flatMap(o -> Bound.of(name, o).stream()))
                .toList();
    }

    /** Follows the ratio of measured to modelled response time, which what-if answers are scaled by. */
    private void rescale(Traffic traffic, Model model) {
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
