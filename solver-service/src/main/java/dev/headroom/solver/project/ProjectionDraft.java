package dev.headroom.solver.project;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.BaselineRevision;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ProjectionScore;
import dev.headroom.contracts.projection.ResponseTimeCurves;
import dev.headroom.contracts.projection.ScalingOutlook;
import dev.headroom.contracts.window.Window;
import dev.headroom.solver.curve.ResponseTimeBound;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one window before any of its costly answers, and the projections that can be written from it.
 *
 * @param solved null without a baseline
 */
record ProjectionDraft(
        Assessment assessment,
        WindowTraffic traffic,
        @Nullable SolvedBaseline solved,
        List<ResponseTimeBound> bounds,
        @Nullable Instant measuredAt,
        @Nullable Forecast forecast,
        List<ProjectionScore> score,
        List<BaselineRevision> revisions) {
    private static final Forecast NO_FORECAST = Forecast.none("A forecast needs a baseline and some traffic.");

    /** @param scales by workload, the ratio of measured to modelled response time */
    record Details(
            Map<String, Double> requiredServers,
            Map<String, Double> scales,
            @Nullable ResponseTimeCurves curves,
            @Nullable PeakLoad peak,
            Map<String, MemoryTrend> memory) {}

    Projection unmodelled() {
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
                score,
                revisions,
                assessment.drifts(),
                window.missing(),
                null,
                OutlookBuilder.replicas(window),
                null,
                null);
    }

    Projection outline(List<ObjectiveOutlook> objectives) {
        return modelled(objectives, null);
    }

    Projection whole(List<ObjectiveOutlook> objectives, Details details) {
        return modelled(objectives, details);
    }

    private Projection modelled(List<ObjectiveOutlook> objectives, @Nullable Details details) {
        SolvedBaseline now = Objects.requireNonNull(solved);
        Window window = assessment.window();
        PeakLoad peak = details == null ? null : details.peak();
        return new Projection(
                Projection.VERSION,
                assessment.system(),
                window.end(),
                measuredAt,
                window.seconds(),
                OutlookBuilder.trust(
                        assessment,
                        now.baseline(),
                        details == null ? Map.of() : now.baseline().demands()),
                now.bounded() ? now.capacity().bottleneck().orElse(null) : null,
                now.bounded()
                        ? now.outlook(
                                details == null ? null : NextMeasurementAdvice.of(now, objectives, window.seconds()),
                                MaxReplicasCapacity.atMaximum(
                                        now, MaxReplicasCapacity.mostServers(now.model(), window)))
                        : null,
                OutlookBuilder.resources(now, window, details == null ? Map.of() : details.requiredServers()),
                details == null
                        ? OutlookBuilder.throughputs(now)
                        : OutlookBuilder.workloads(now, traffic, details.scales()),
                objectives,
                details == null ? null : details.curves(),
                Objects.requireNonNullElse(forecast, NO_FORECAST),
                score,
                revisions,
                assessment.drifts(),
                window.missing(),
                now.model(),
                OutlookBuilder.replicas(window),
                peak == null ? null : peak.summary(),
                now.bounded() ? scaling(now, objectives, details) : null);
    }

    private ScalingOutlook scaling(SolvedBaseline now, List<ObjectiveOutlook> objectives, @Nullable Details details) {
        if (details == null || details.peak() == null) {
            PeakLoad present = new PeakLoad(assessment.window().end(), now.model(), now);
            return new ScalingAnswers(now, present, assessment.window()).throttling();
        }
        return new ScalingAnswers(now, details.peak(), assessment.window())
                .scaling(assessment.status() == Assessment.Status.VALIDATED, objectives, details.memory());
    }
}
