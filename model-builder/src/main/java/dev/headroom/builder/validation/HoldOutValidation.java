package dev.headroom.builder.validation;

import dev.headroom.builder.demands.DemandFit;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.model.BusyTimeResiduals;
import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.model.HiddenQueue;
import dev.headroom.builder.model.ModelAssembler;
import dev.headroom.builder.model.SteadyState;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.response.LoadLevel;
import dev.headroom.builder.response.LoadLevelGrouping;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.structure.SystemStructure;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A fit's errors on held-out windows, against the tolerances of Lazowska et al. 1984, Table 12.3, and the noise of those windows. */
public record HoldOutValidation(List<Trial> trials) {
    public static final HoldOutValidation NONE = new HoldOutValidation(List.of());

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

        double tolerance(SystemStructure structure) {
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
    record Trial(Quantity quantity, String name, double error, double noise, double tolerance, boolean essential) {
        /** The tolerance, with what noise would add to it nine times in ten. */
        double allowed() {
            return tolerance + Statistics.Z90 * Statistics.orZero(noise);
        }

        /** A comparison too noisy to tell a right model from a wrong one counts only where it is far off. */
        boolean counts() {
            return essential || noise < tolerance / 3 || fails();
        }

        boolean fails() {
            return Math.abs(error) > allowed();
        }

        Baseline.Check check() {
            return new Baseline.Check(quantity.words + ", heavier", name, error, allowed());
        }
    }

    /** A mean residual, in busy servers, and its standard error. */
    record Miss(double mean, double noise) {
        public static Miss of(FittedSystem fit, Station station, WindowHistory windows) {
            DemandFit own = fit.of(station);
            double[] residuals = BusyTimeResiduals.of(fit, station, windows).values();
            double centre = Statistics.median(residuals);
            double reach = 3 * Math.max(own.noise(), Statistics.spread(residuals, centre));
            double mean = Statistics.mean(Arrays.stream(residuals)
                    .map(value -> Statistics.clamp(value, centre - reach, centre + reach))
                    .toArray());
            OperatingLoad load = OperatingLoad.mean(fit.structure(), windows);
            double variance = own.variance(own.gradient(load.throughput(), Statistics.mean(station.servers(windows))));
            return new Miss(mean, Math.sqrt(variance + Statistics.square(own.noise()) / Statistics.count(residuals)));
        }
    }

    public static HoldOutValidation of(FittedSystem fit, WindowHistory windows) {
        List<Trial> trials = new ArrayList<>();
        if (windows.size() >= FEWEST) {
            utilizations(fit, windows, trials);
            responseTimes(fit, windows, trials);
        }
        return new HoldOutValidation(
                trials.stream().filter(trial -> Double.isFinite(trial.error)).toList());
    }

    public List<Trial> failures() {
        return trials.stream().filter(Trial::fails).toList();
    }

    /** Whether the windows were slower than the model can explain, so that something unknown may be filling. */
    public boolean slowerThanPredicted() {
        return trials.stream()
                .anyMatch(trial -> trial.fails()
                        && (trial.quantity == Quantity.THROUGHPUT
                                ? trial.error > 0
                                : trial.quantity == Quantity.RESPONSE_TIME && trial.error < 0));
    }

    public List<Baseline.Check> checks() {
        return trials.stream().filter(Trial::counts).map(Trial::check).toList();
    }

    private static void utilizations(FittedSystem fit, WindowHistory windows, List<Trial> trials) {
        HiddenQueue hidden = fit.calibration().hidden();
        double busiest = hidden == null
                ? 0
                : hidden.utilization(
                        OperatingLoad.mean(fit.structure(), windows).throughput());
        for (Station station : fit.busiestFirst()) {
            double utilization = Statistics.mean(station.utilization(windows));
            boolean first = utilization > busiest && trials.isEmpty();
            busiest = Math.max(busiest, Statistics.orZero(utilization));
            // An idle resource's error matters only beside the utilization that sets the limit.
            double scale = Math.max(utilization, busiest / 4) * Statistics.mean(station.servers(windows));
            Miss miss = Miss.of(fit, station, windows);
            double tolerance = Quantity.UTILIZATION.tolerance(fit.structure());
            trials.add(new Trial(
                    Quantity.UTILIZATION, station.name(), -miss.mean / scale, miss.noise / scale, tolerance, first));
        }
    }

    /** Errors are averaged over a few levels, by their requests. */
    private static void responseTimes(FittedSystem fit, WindowHistory windows, List<Trial> trials) {
        List<String> names = fit.structure().workloads();
        List<LoadLevel> levels = new ArrayList<>();
        List<Performance> solutions = new ArrayList<>();
        ModelAssembler models = new ModelAssembler(fit);
        for (LoadLevel level : LoadLevelGrouping.of(fit, windows, 2)) {
            SteadyState.of(models, level.load()).ifPresent(state -> {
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
                    trials.add(new Trial(quantity, names.get(c), error, noise, tolerance, essential));
                }
            }
        }
    }
}
