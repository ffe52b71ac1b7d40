package dev.headroom.builder;

import dev.headroom.builder.Structure.Station;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A fit's errors on held-out windows, against the tolerances of Lazowska et al. 1984, Table 12.3. */
record Validation(List<Trial> trials) {
    static final Validation NONE = new Validation(List.of());

    /** Fewer held-out windows than this test nothing. */
    private static final int FEWEST = 2;

    enum Quantity {
        UTILIZATION("utilization", 0.05, 0.10),
        RESPONSE_TIME("response time", 0.20, 0.30),
        THROUGHPUT("throughput", 0.05, 0.10);

        final String words;
        private final double oneClass;
        private final double severalClasses;

        Quantity(String words, double oneClass, double severalClasses) {
            this.words = words;
            this.oneClass = oneClass;
            this.severalClasses = severalClasses;
        }

        double tolerance(Structure structure) {
            return structure.workloads().size() == 1 ? oneClass : severalClasses;
        }
    }

    /**
     * One comparison.
     *
     * @param error relative, and positive where the model is too high
     * @param noise the standard error that a right model would show
     * @param essential whether it counts however noisy it is: the busiest resource and the commonest workload
     */
    record Trial(
            Quantity quantity,
            String name,
            boolean heavier,
            double error,
            double noise,
            double tolerance,
            boolean essential) {
        /** A comparison too noisy to tell a right model from a wrong one counts only where it is far off. */
        boolean counts() {
            return essential || noise < tolerance / 3 || Math.abs(error) > tolerance + 2 * noise;
        }

        boolean fails() {
            return counts() && Math.abs(error) > tolerance;
        }

        boolean refutes() {
            return Math.abs(error) > tolerance + Math.max(tolerance / 2, 2 * noise);
        }

        Baseline.Check check() {
            return new Baseline.Check(quantity.words + (heavier ? ", heavier" : ", later"), name, error, tolerance);
        }
    }

    /** A mean residual, in busy servers, and its standard error. */
    record Miss(double mean, double noise) {
        static Miss of(Fit fit, Station station, WindowHistory windows) {
            DemandFit own = fit.of(station);
            double[] residuals = Residuals.of(fit, station, windows).values();
            double centre = Statistics.median(residuals);
            double reach = 3 * Math.max(own.noise(), Statistics.spread(residuals, centre));
            double mean = Statistics.mean(Arrays.stream(residuals)
                    .map(value -> Statistics.clamp(value, centre - reach, centre + reach))
                    .toArray());
            Load load = Load.mean(fit.structure(), windows);
            double variance = own.variance(own.gradient(load.throughput(), Statistics.mean(station.servers(windows))));
            return new Miss(mean, Math.sqrt(variance + Statistics.square(own.noise()) / Statistics.count(residuals)));
        }
    }

    static Validation of(Fit fit, HoldOut split) {
        List<Trial> trials = new ArrayList<>();
        for (boolean heavier : new boolean[] {true, false}) {
            WindowHistory windows = heavier ? split.heavier() : split.later();
            if (windows.size() >= FEWEST) {
                utilizations(fit, windows, heavier, trials);
                responseTimes(fit, windows, heavier, trials);
            }
        }
        return new Validation(
                trials.stream().filter(trial -> Double.isFinite(trial.error)).toList());
    }

    List<Trial> failures() {
        return trials.stream().filter(Trial::fails).toList();
    }

    /** Whether the errors are too large to be put down to chance. It takes this to withdraw a validation. */
    boolean refuted() {
        return trials.stream().anyMatch(Trial::refutes);
    }

    /** Whether the model's response times are several times what later windows measured. */
    boolean farTooSlow() {
        return trials.stream()
                .anyMatch(trial -> trial.quantity == Quantity.RESPONSE_TIME
                        && !trial.heavier
                        && trial.essential
                        && trial.error > 2);
    }

    /** The root mean square of the errors, in tolerances. Lower is better. */
    double score() {
        return Math.sqrt(trials.stream()
                .filter(Trial::counts)
                .mapToDouble(trial -> Statistics.square(trial.error / trial.tolerance))
                .average()
                .orElse(0));
    }

    List<Baseline.Check> checks() {
        return trials.stream().filter(Trial::counts).map(Trial::check).toList();
    }

    private static void utilizations(Fit fit, WindowHistory windows, boolean heavier, List<Trial> trials) {
        HiddenQueue hidden = fit.calibration().hidden();
        double busiest = hidden == null
                ? 0
                : hidden.utilization(Load.mean(fit.structure(), windows).throughput());
        for (Station station : fit.busiestFirst()) {
            double utilization = Statistics.mean(station.utilization(windows));
            boolean first = utilization > busiest && trials.stream().noneMatch(t -> t.heavier == heavier);
            busiest = Math.max(busiest, Statistics.orZero(utilization));
            // An idle resource's error matters only beside the utilization that sets the limit.
            double scale = Math.max(utilization, busiest / 4) * Statistics.mean(station.servers(windows));
            Miss miss = Miss.of(fit, station, windows);
            double tolerance = Quantity.UTILIZATION.tolerance(fit.structure());
            trials.add(new Trial(
                    Quantity.UTILIZATION,
                    station.name(),
                    heavier,
                    -miss.mean / scale,
                    miss.noise / scale,
                    tolerance,
                    first));
        }
    }

    /** Errors are averaged over a few levels, by their requests. */
    private static void responseTimes(Fit fit, WindowHistory windows, boolean heavier, List<Trial> trials) {
        List<String> names = fit.structure().workloads();
        List<Level> levels = new ArrayList<>();
        List<Performance> solutions = new ArrayList<>();
        for (Level level : Levels.of(fit, windows, 2)) {
            SteadyState.of(fit, level.load()).ifPresent(state -> {
                levels.add(level);
                solutions.add(state.solved());
            });
        }
        double commonest = Statistics.quantile(fit.usual().throughput(), 1);
        for (int c = 0; c < names.size(); c++) {
            double[] weights = new double[levels.size()];
            double[] time = new double[weights.length];
            double[] rate = new double[weights.length];
            for (int i = 0; i < weights.length; i++) {
                WorkloadResult result = solutions.get(i).workload(names.get(c));
                weights[i] = 1 / Statistics.square(levels.get(i).error()[c]);
                time[i] = result.responseTime() / levels.get(i).responseTime()[c] - 1;
                rate[i] = result.throughput() / levels.get(i).load().throughput()[c] - 1;
            }
            double noise = 1 / Math.sqrt(Statistics.sum(weights));
            boolean essential = fit.usual().throughput()[c] == commonest;
            for (Quantity quantity : List.of(Quantity.RESPONSE_TIME, Quantity.THROUGHPUT)) {
                if (quantity == Quantity.RESPONSE_TIME || fit.usual().closed(c)) {
                    double error = Statistics.weightedMean(quantity == Quantity.THROUGHPUT ? rate : time, weights);
                    double tolerance = quantity.tolerance(fit.structure());
                    trials.add(new Trial(quantity, names.get(c), heavier, error, noise, tolerance, essential));
                }
            }
        }
    }
}
