package dev.headroom.builder;

import dev.headroom.builder.demands.DemandEstimator;
import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.evidence.WorkloadRoster;
import dev.headroom.builder.model.Fit;
import dev.headroom.builder.policy.Policy;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.response.Calibrator;
import dev.headroom.builder.response.Knee;
import dev.headroom.builder.response.Tails;
import dev.headroom.builder.screening.LeftOut;
import dev.headroom.builder.screening.Screening;
import dev.headroom.builder.structure.Load;
import dev.headroom.builder.structure.Structure;
import dev.headroom.builder.uncertainty.HardBounds;
import dev.headroom.builder.uncertainty.PriorStep;
import dev.headroom.builder.uncertainty.Uncertainty;
import dev.headroom.builder.validation.HoldOut;
import dev.headroom.builder.validation.Reasons;
import dev.headroom.builder.validation.Validation;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.queueing.document.Spelling;
import dev.headroom.queueing.model.Model;
import java.time.Instant;
import java.util.LinkedHashMap;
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
        Fit fit,
        HardBounds bounds,
        @Nullable Double kneeShare,
        boolean extrapolates,
        List<Baseline.Check> checks,
        List<String> obstacles,
        List<String> cautions,
        Map<LeftOut, Integer> leftOut) {

    static LearnedBaseline fit(Structure structure, WindowHistory all, SaturationPrior prior, int revision) {
        Screening screening = Screening.of(structure, all);
        WindowHistory steady = screening.steady();
        HoldOut split = HoldOut.of(structure, steady);
        Validation validation = split.testable()
                ? Validation.of(measure(structure, split.training(), prior), split.heavier())
                : Validation.NONE;

        Fit measured = Tails.match(measure(structure, steady, prior), steady);
        Fit estimated = PriorStep.apply(measured, prior, HardBounds.demonstrated(structure, screening));
        HardBounds bounds = HardBounds.of(estimated, screening, all);
        Fit fit = bounds.impose(estimated);

        Map<LeftOut, Integer> leftOut = new TreeMap<>(screening.leftOut());
        measured.busiestFirst().stream()
                .limit(1)
                .map(station -> measured.of(station).outliers())
                .filter(outliers -> outliers > 0)
                .forEach(outliers -> leftOut.put(LeftOut.OUTLIER, outliers));
        boolean saturationSeen = bounds.plateau() != null;
        return new LearnedBaseline(
                revision,
                Instant.ofEpochMilli(all.endMillis()[all.size() - 1]),
                split.complete(),
                fit,
                HardBounds.of(fit, screening, all),
                Knee.share(fit),
                saturationSeen
                        || ((split.testable() || split.complete() < Policy.WINDOWS_FOR_VALIDATION)
                                && !validation.slowerThanPredicted()),
                validation.checks(),
                Reasons.obstacles(fit, all, split, validation),
                Reasons.cautions(fit, all),
                leftOut);
    }

    /** Demands by regression, and then what response times add to them. */
    private static Fit measure(Structure structure, WindowHistory history, SaturationPrior prior) {
        DemandEstimator estimator = new DemandEstimator(structure, history);
        Map<String, DemandFit> resources = estimator.resources(prior);
        return Calibrator.calibrate(
                Fit.uncalibrated(structure, history, resources, estimator.services(resources)), history);
    }

    boolean validated() {
        return obstacles.isEmpty();
    }

    /**
     * The baseline at a load.
     *
     * @param dropped the windows that never reached the fit
     */
    Baseline at(Load load, List<String> merged, Map<LeftOut, Integer> dropped, SaturationPrior prior) {
        Model model = fit.model(load);
        Uncertainty uncertainty = Uncertainty.of(fit, bounds, prior, load, model, extrapolates);
        Map<LeftOut, Integer> all = new TreeMap<>(dropped);
        all.putAll(leftOut);
        Map<String, Integer> byReason = new LinkedHashMap<>();
        all.forEach((reason, count) -> byReason.put(Spelling.word(reason), count));
        boolean merging = !merged.isEmpty() && model.workloads().containsKey(WorkloadRoster.MERGED);
        return new Baseline(
                revision,
                fittedAt,
                windows,
                model,
                merging ? Map.of(WorkloadRoster.MERGED, merged) : Map.of(),
                Uncertainty.demands(fit),
                uncertainty.limits(),
                bounds.demonstrated(),
                checks,
                byReason,
                new Baseline.Confidence(
                        bounds.demonstrated(),
                        kneeShare,
                        uncertainty.doubts(),
                        uncertainty.remedy(),
                        bounds.plateau() != null));
    }
}
