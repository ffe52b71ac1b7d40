package dev.headroom.builder.numerics;

import static dev.headroom.builder.numerics.Statistics.square;

import dev.headroom.builder.policy.Thresholds;

/**
 * A non-negative linear fit of busy time that resists outliers and knows its own uncertainty.
 *
 * <p>Busy time is a sum over requests, so its variance grows with its mean and falls with the window's length; windows
 * are weighted accordingly. Windows far from the rest lose their weight (iteratively reweighted least squares). Errors
 * that persist from one window to the next make windows count for less than their number.
 *
 * @param noise the standard deviation of one typical window, widened for errors that persist
 * @param freedom the degrees of freedom behind the noise
 * @param trust how far each window counted, from 0 to 1
 */
public record Regression(double[] coefficients, double[][] covariance, double noise, double freedom, double[] trust) {
    /** What is believed of each coefficient before any window is seen. */
    public record Prior(double[] means, double[] deviations) {}

    private static final double LEAST_NOISE = 1e-3;
    private static final int MOST_PASSES = 8;

    /**
     * Fits the values, which have no gaps.
     *
     * @param scale the typical size of the measurement that the values come from
     */
    public static Regression fit(double[][] rows, double[] values, double[] seconds, Prior prior, double scale) {
        int n = values.length;
        NormalEquations equations = new NormalEquations(prior.means().length);
        double usualSeconds = Statistics.mean(seconds);
        double[] coefficients = prior.means();
        double[] precision = new double[n];
        double[] trust = Statistics.filled(n, 1);
        double[] applied = new double[n];
        double[] changes = new double[n];
        double[] residuals = new double[n];
        double variance = square(Thresholds.USUAL_BUSY_NOISE * scale);
        double freedom = n - Math.min(n, coefficients.length);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            double moved = 0;
            for (int i = 0; i < n; i++) {
                if (pass < 2) {
                    double level = Math.max(0, Statistics.dot(rows[i], coefficients)) / scale;
                    precision[i] = seconds[i] / usualSeconds / (0.15 + 0.85 * level);
                }
                changes[i] = precision[i] * trust[i] - applied[i];
                applied[i] = precision[i] * trust[i];
                moved += Math.abs(changes[i]) / precision[i];
            }
            equations.add(rows, values, changes);
            coefficients = equations.posterior(variance, prior).solveNonNegative();
            for (int i = 0; i < n; i++) {
                residuals[i] = (values[i] - Statistics.dot(rows[i], coefficients)) * Math.sqrt(precision[i]);
            }
            if (freedom >= 4) {
                judge(residuals, Math.sqrt(n / freedom), scale, trust);
            }
            variance = variance(residuals, trust, coefficients.length, scale);
            if (pass >= 2 && moved < 0.005 * n) {
                break;
            }
        }
        double persistence = persistence(residuals, trust);
        NormalEquations posterior = equations.posterior(variance * persistence, prior);
        return new Regression(
                posterior.solveNonNegative(),
                posterior.inverse(),
                Math.sqrt(variance * persistence),
                freedom / persistence,
                trust);
    }

    private static void judge(double[] residuals, double shrinkage, double scale, double[] trust) {
        double centre = Statistics.median(residuals);
        double spread = Math.max(LEAST_NOISE * scale, shrinkage * Statistics.spread(residuals, centre));
        // The spread of a few residuals is itself uncertain.
        spread *= 1 + 5.0 / residuals.length;
        for (int i = 0; i < trust.length; i++) {
            double distance = Math.abs(residuals[i] - centre) / spread;
            trust[i] = Statistics.clamp(
                    (Thresholds.OUTLIER_REJECTED - distance) / (Thresholds.OUTLIER_REJECTED - Thresholds.OUTLIER_FROM),
                    0,
                    1);
        }
    }

    private static double variance(double[] residuals, double[] trust, int unknowns, double scale) {
        double squares = 0;
        for (int i = 0; i < trust.length; i++) {
            squares += trust[i] * square(residuals[i]);
        }
        double freedom = Math.max(0, Statistics.sum(trust) - unknowns);
        double assumed = Math.max(0, 3 - freedom);
        double variance = (squares + assumed * square(Thresholds.USUAL_BUSY_NOISE * scale)) / (freedom + assumed);
        return Math.max(variance, square(LEAST_NOISE * scale));
    }

    /** How many windows tell as much as one independent window, if errors are a first-order autoregression. */
    private static double persistence(double[] residuals, double[] trust) {
        double lagged = 0;
        double squares = Double.MIN_NORMAL;
        for (int i = 0; i < trust.length; i++) {
            squares += square(trust[i] * residuals[i]);
            lagged += i == 0 ? 0 : trust[i] * residuals[i] * trust[i - 1] * residuals[i - 1];
        }
        double correlation = Statistics.clamp(lagged / squares - 0.5 / Math.sqrt(trust.length), 0, 0.9);
        return (1 + correlation) / (1 - correlation);
    }
}
