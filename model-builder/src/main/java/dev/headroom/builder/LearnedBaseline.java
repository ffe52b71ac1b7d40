package dev.headroom.builder;

import dev.headroom.builder.demands.DemandEstimator;
import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.builder.response.ResponseTimeCalibrator;
import dev.headroom.builder.response.ResponseTimeKnee;
import dev.headroom.builder.response.TailLatencyFit;
import dev.headroom.builder.screening.ExclusionReason;
import dev.headroom.builder.screening.WindowScreening;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.uncertainty.ObservedCapacityBounds;
import dev.headroom.builder.uncertainty.PriorAdjustment;
import dev.headroom.builder.validation.HoldOutSplit;
import dev.headroom.builder.validation.HoldOutValidation;
import dev.headroom.builder.validation.StatusReasons;
import dev.headroom.contracts.baseline.Baseline;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that one refit learned, with the verdict on it. It depends on the evidence alone: no earlier fit has a say, and a
 * verdict is never sought twice on the same windows.
 *
 * @param windows those that it was fitted to
 * @param obstacles what keeps it from being validated; empty if it is
 * @param extrapolates false where nothing speaks for more load than was served
 */
record LearnedBaseline(
        int revision,
        Instant fittedAt,
        int windows,
        FittedSystem fit,
        ObservedCapacityBounds bounds,
        @Nullable Double kneeShare,
        boolean extrapolates,
        List<Baseline.Check> checks,
        List<String> obstacles,
        List<String> cautions,
        Map<ExclusionReason, Integer> leftOut) {

    static LearnedBaseline fit(SystemStructure structure, WindowHistory all, SaturationPrior prior, int revision) {
        WindowScreening screening = WindowScreening.of(structure, all);
        WindowHistory steady = screening.steady();
        HoldOutSplit split = HoldOutSplit.of(structure, steady);
        HoldOutValidation validation = split.testable()
                ? HoldOutValidation.of(measure(structure, split.training(), prior), split.heavier())
                : HoldOutValidation.NONE;

        FittedSystem measured = TailLatencyFit.match(measure(structure, steady, prior), steady);
        FittedSystem estimated = PriorAdjustment.apply(
                measured, prior, steady, ObservedCapacityBounds.demonstrated(structure, screening));
        ObservedCapacityBounds bounds = ObservedCapacityBounds.of(estimated, screening, all);
        FittedSystem fit = bounds.impose(estimated);

        Map<ExclusionReason, Integer> leftOut = new TreeMap<>(screening.leftOut());
        measured.busiestFirst().stream()
                .limit(1)
                .map(station -> measured.of(station).outliers())
                .filter(outliers -> outliers > 0)
                .forEach(outliers -> leftOut.put(ExclusionReason.OUTLIER, outliers));
        boolean saturationSeen = bounds.plateau() != null;
        return new LearnedBaseline(
                revision,
                Instant.ofEpochMilli(all.endMillis()[all.size() - 1]),
                split.complete(),
                fit,
                ObservedCapacityBounds.of(fit, screening, all),
                ResponseTimeKnee.share(fit),
                saturationSeen
                        || ((split.testable() || split.complete() < Thresholds.WINDOWS_FOR_VALIDATION)
                                && !validation.slowerThanPredicted()),
                validation.checks(),
                StatusReasons.obstacles(fit, all, split, validation),
                StatusReasons.cautions(fit, all),
                leftOut);
    }

    /** Demands by regression, and then what response times add to them. */
    private static FittedSystem measure(SystemStructure structure, WindowHistory history, SaturationPrior prior) {
        DemandEstimator estimator = new DemandEstimator(structure, history);
        Map<String, DemandFit> resources = estimator.resources(prior);
        return ResponseTimeCalibrator.calibrate(
                FittedSystem.uncalibrated(structure, history, resources, estimator.services(resources)), history);
    }

    LearnedBaseline with(FittedSystem other) {
        return new LearnedBaseline(
                revision,
                fittedAt,
                windows,
                other,
                bounds,
                kneeShare,
                extrapolates,
                checks,
                obstacles,
                cautions,
                leftOut);
    }

    boolean validated() {
        return obstacles.isEmpty();
    }
}
