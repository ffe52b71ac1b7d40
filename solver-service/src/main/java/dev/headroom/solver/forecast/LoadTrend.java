package dev.headroom.solver.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * How a load's daily level moves, apart from its weekly cycle.
 *
 * <p>Freak days are left out and one lasting step is allowed for, so that neither passes for growth. The shapes of
 * growth are averaged by their likelihood, and their disagreement widens the interval.
 */
final class LoadTrend {
    static final int LEAST_DAYS = 10;
    private static final List<Double> SHAPES = List.of(0.0, 0.5, 1.0);
    private static final double FREAK_DEVIATIONS = 3;
    private static final double LEAST_FREAK = 0.1;
    private static final double STEP_PROOF = 30;
    private static final int DAYS_BESIDE_STEP = 3;
    private static final double GROWTH_PROOF = 1.5;

    private final List<DailyLoad> days;
    private final List<GrowthCurve> fits;
    private final double[] weights;
    private final double[] meanLevels;
    private final double[] meanSensitivities;
    private final double variance;
    private final double persistence;
    private final double quantile;

    private LoadTrend(List<DailyLoad> days, int stepDay, boolean grows) {
        this.days = days;
        fits = SHAPES.stream()
                .map(shape -> GrowthCurve.fit(days, shape, stepDay, grows))
                .toList();
        GrowthCurve best = best(fits);
        double freedom = Math.max(1, freedom(days) - (stepDay == GrowthCurve.NO_STEP ? 0 : 1));
        variance = best.squaredError() / freedom;
        double correlation = correlation(best.residuals(), days.size());
        persistence = (1 + correlation) / (1 - correlation);
        quantile = new TDistribution(freedom).inverseCumulativeProbability(0.95);
        double[] likelihoods = fits.stream()
                .mapToDouble(fit -> StrictMath.pow(best.squaredError() / fit.squaredError(), freedom / persistence / 2))
                .toArray();
        double sum = Arrays.stream(likelihoods).sum();
        weights = Arrays.stream(likelihoods).map(likelihood -> likelihood / sum).toArray();
        meanLevels = fits.stream()
                .mapToDouble(fit ->
                        days.stream().mapToDouble(day -> fit.level(day.time())).sum() / days.size())
                .toArray();
        meanSensitivities = fits.stream()
                .mapToDouble(fit -> days.stream()
                                .mapToDouble(day -> fit.sensitivity(day.time()))
                                .sum()
                        / days.size())
                .toArray();
    }

    /** Empty with too few days. */
    static Optional<LoadTrend> of(List<DailyLoad> all) {
        if (all.size() < LEAST_DAYS) {
            return Optional.empty();
        }
        List<DailyLoad> days = withoutFreaks(all);
        return Optional.of(new LoadTrend(days, stepDay(days), true));
    }

    LoadTrend withoutGrowth() {
        return new LoadTrend(days, fits.get(0).stepDay(), false);
    }

    /** Whether the load clearly rises or falls. */
    boolean moves() {
        return differsFrom(0);
    }

    /** Whether the evidence allows that this load grows like another. */
    boolean mayFollow(LoadTrend other) {
        return !differsFrom(other.fits.get(0).rate());
    }

    private boolean differsFrom(double rate) {
        GrowthCurve compound = fits.get(0);
        return Math.abs(compound.rate() - rate) * Math.sqrt(compound.precision() / (variance * persistence))
                > GROWTH_PROOF * quantile;
    }

    /** The load at a time in days from now, relative to its past mean. */
    double factor(double time) {
        return StrictMath.exp(level(time));
    }

    /** Half the width of the 90% interval of the factor's logarithm, with the noise of single days. */
    double spread(double time) {
        double mean = level(time);
        double between = 0;
        double within = variance;
        for (int i = 0; i < weights.length; i++) {
            GrowthCurve fit = fits.get(i);
            double apart = fit.level(time) - meanLevels[i] - mean;
            double lever = fit.sensitivity(time) - meanSensitivities[i];
            between += weights[i] * apart * apart;
            within +=
                    fit.precision() < 1e-9 ? 0 : weights[i] * variance * persistence * lever * lever / fit.precision();
        }
        return Math.sqrt(1.645 * 1.645 * between + quantile * quantile * within);
    }

    List<DailyLoad> days() {
        return days;
    }

    private double level(double time) {
        double level = 0;
        for (int i = 0; i < weights.length; i++) {
            level += weights[i] * (fits.get(i).level(time) - meanLevels[i]);
        }
        return level;
    }

    private static List<DailyLoad> withoutFreaks(List<DailyLoad> all) {
        List<DailyLoad> days = new ArrayList<>(all);
        while (days.size() > Math.max(LEAST_DAYS, all.size() * 6 / 7)) {
            double[] misses = Arrays.stream(bestFit(days, GrowthCurve.NO_STEP).residuals())
                    .map(Math::abs)
                    .toArray();
            // Two days of one weekday miss equally; the one further from the usual level is the freak.
            int worst = IntStream.range(0, misses.length)
                    .boxed()
                    .max(Comparator.comparingDouble(
                            i -> misses[i] + 0.1 * Math.abs(days.get(i).level())))
                    .orElseThrow();
            DailyLoad suspect = days.remove(worst);
            double deviation =
                    Math.sqrt(bestFit(days, GrowthCurve.NO_STEP).squaredError() / Math.max(1, freedom(days)));
            if (misses[worst] < Math.max(LEAST_FREAK, FREAK_DEVIATIONS * deviation)) {
                days.add(worst, suspect);
                break;
            }
        }
        return days;
    }

    private static int stepDay(List<DailyLoad> days) {
        int freedom = freedom(days) - 1;
        double least = bestFit(days, GrowthCurve.NO_STEP).squaredError() / (1 + STEP_PROOF / Math.max(1, freedom));
        int found = GrowthCurve.NO_STEP;
        for (int i = DAYS_BESIDE_STEP; i <= days.size() - DAYS_BESIDE_STEP && freedom >= 4; i++) {
            double error = bestFit(days, days.get(i).index()).squaredError();
            if (error < least) {
                least = error;
                found = days.get(i).index();
            }
        }
        return found;
    }

    private static GrowthCurve bestFit(List<DailyLoad> days, int stepDay) {
        return best(List.of(GrowthCurve.fit(days, 0, stepDay, true), GrowthCurve.fit(days, 1, stepDay, true)));
    }

    private static GrowthCurve best(List<GrowthCurve> fits) {
        return fits.stream()
                .min(Comparator.comparingDouble(GrowthCurve::squaredError))
                .orElseThrow();
    }

    private static int freedom(List<DailyLoad> days) {
        return days.size()
                - (int) days.stream().mapToInt(DailyLoad::weekday).distinct().count()
                - 1;
    }

    /** From one day to the next, with the usual correction for a short series. */
    private static double correlation(double[] residuals, int count) {
        double together = 0;
        double alone = 1e-12;
        for (int i = 0; i < count; i++) {
            together += i == 0 ? 0 : residuals[i] * residuals[i - 1];
            alone += residuals[i] * residuals[i];
        }
        return Math.max(0, Math.min(0.8, together / alone + 2.0 / count));
    }
}
