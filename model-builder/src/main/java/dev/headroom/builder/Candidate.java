package dev.headroom.builder;

import dev.headroom.builder.Structure.Station;
import dev.headroom.builder.Variable.Measure;
import dev.headroom.queueing.model.Resource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A fit to all the evidence, with the verdict on it. The verdict is earned by a twin that has the same terms and never
 * saw the held-out windows.
 *
 * @param obstacles what keeps it from being validated; empty if it is
 */
record Candidate(Fit fit, HoldOut split, Validation validation, List<String> obstacles) {
    /** Windows, since the last change, before any can be spared for validation. */
    static final int FEWEST_TO_VALIDATE = 16;

    private static final double OVERLOADED = 0.97;

    static Candidate fit(Structure structure, WindowHistory all) {
        WindowHistory history = withoutOverload(structure, all);
        DemandEstimator estimator = new DemandEstimator(structure, history);
        Fit fit = uncalibrated(structure, history, estimator);
        HoldOut split = HoldOut.of(fit, history);
        if (split.complete() < FEWEST_TO_VALIDATE) {
            Fit calibrated = Calibrator.choose(fit, history).fit();
            return new Candidate(
                    calibrated, split, Validation.NONE, Reasons.obstacles(calibrated, all, split, Validation.NONE));
        }
        DemandEstimator twinEstimator = new DemandEstimator(structure, split.training());
        Fit twin = uncalibrated(structure, split.training(), twinEstimator);
        for (Station station : structure.stations()) {
            if (station.kind() == Resource.Kind.QUEUE && bends(station, twin, history, split.heavier())) {
                twin = twin.with(station.name(), twinEstimator.withOverhead(station, twin.resources()));
                fit = fit.with(station.name(), estimator.withOverhead(station, fit.resources()));
            }
        }
        Calibrator.Chosen chosen = Calibrator.choose(fit, history);
        Validation validation = Validation.of(chosen.terms().calibrate(twin, split.training()), split);
        return new Candidate(chosen.fit(), split, validation, Reasons.obstacles(chosen.fit(), all, split, validation));
    }

    boolean validated() {
        return obstacles.isEmpty();
    }

    /** False where the load never varied, or where heavier windows were clearly slower than the model can explain. */
    boolean extrapolates() {
        return (split.reach() >= HoldOut.LEAST_REACH || split.complete() < FEWEST_TO_VALIDATE)
                && validation.trials().stream()
                        .noneMatch(trial -> trial.heavier()
                                && trial.refutes()
                                && trial.error() < 0
                                && trial.quantity() == Validation.Quantity.RESPONSE_TIME);
    }

    /** Whether it fails at loads that it has seen, which suggests that the system is no longer what it was. */
    boolean outOfDate() {
        return validation.failures().stream().anyMatch(trial -> !trial.heavier());
    }

    /**
     * Whether demands rise with load: lighter windows must underestimate the heavier, and an overhead that has seen every
     * other heavier window must do clearly better on the rest.
     */
    private static boolean bends(Station station, Fit twin, WindowHistory history, WindowHistory heavier) {
        Validation.Miss straight = Validation.Miss.of(twin, station, heavier);
        double least = Math.max(3 * straight.noise(), 0.02 * Statistics.mean(station.busy(heavier)));
        if (Double.isNaN(least) || straight.mean() <= least) {
            return false;
        }
        WindowHistory judged = heavier.where(i -> i % 2 == 0);
        WindowHistory seen = history.where(i -> Arrays.binarySearch(judged.endMillis(), history.endMillis()[i]) < 0);
        Fit bent = twin.with(
                station.name(), new DemandEstimator(twin.structure(), seen).withOverhead(station, twin.resources()));
        DemandFit own = bent.of(station);
        int last = own.covariance().length - 1;
        return own.overhead() > 2 * Math.sqrt(own.covariance()[last][last])
                && Math.abs(Validation.Miss.of(bent, station, judged).mean()) < straight.mean() / 2;
    }

    private static Fit uncalibrated(Structure structure, WindowHistory history, DemandEstimator estimator) {
        Map<String, DemandFit> resources = estimator.resources();
        return Fit.uncalibrated(structure, history, resources, estimator.services(resources));
    }

    /**
     * Under overload, open traffic queues without bound, times out and is retried, so those windows show no steady
     * state. They are used only where little else is known. For users, a full resource is a steady state like any other.
     */
    private static WindowHistory withoutOverload(Structure structure, WindowHistory history) {
        if (structure.workloads().stream().anyMatch(name -> history.count(Measure.USERS.of(name)) > 0)) {
            return history;
        }
        List<double[]> utilizations = structure.stations().stream()
                .filter(station -> station.kind() != Resource.Kind.DELAY)
                .map(station -> station.utilization(history))
                .toList();
        WindowHistory calm = history.where(i -> utilizations.stream().noneMatch(column -> column[i] >= OVERLOADED));
        boolean enough = structure.stations().stream()
                .allMatch(station -> Statistics.count(station.busy(calm)) >= 2 * Structure.FEWEST_WINDOWS);
        return enough ? calm : history;
    }
}
