package dev.headroom.queueing.transform;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The one iteration behind all transformations: finds non-negative values that a step leaves unchanged.
 *
 * <p>Each value has its own stride, halved when its change reverses and lengthened while it does not, which damps
 * oscillation (Agrawal and Buzen 1981, section 6). When all changes shrink by one steady ratio, Aitken's
 * extrapolation jumps to their limit.
 */
public final class FixedPoint {
    private static final double TOLERANCE = 1e-8;
    private static final int MOST_STEPS = 500;

    private FixedPoint() {}

    /** The last values tried, and whether the step left them unchanged. */
    public static final class Result {
        private final double[] values;
        private final boolean converged;

        private Result(double[] values, boolean converged) {
            this.values = values;
            this.converged = converged;
        }

        public double[] values() {
            return values.clone();
        }

        public boolean converged() {
            return converged;
        }
    }

    public static Result find(double[] start, UnaryOperator<double[]> step) {
        return find(start, step, TOLERANCE, MOST_STEPS);
    }

    /** Stops when no value changes by more than {@code tolerance} times itself, or after {@code mostSteps}. */
    public static Result find(double[] start, UnaryOperator<double[]> step, double tolerance, int mostSteps) {
        double[] values = start.clone();
        double[] lastChange = new double[values.length];
        double[] stride = new double[values.length];
        Arrays.fill(stride, 1);
        double lastRatio = 0;
        for (int round = 1; round < mostSteps; round++) {
            double[] next = step.apply(values.clone());
            double worst = 0;
            double along = 0;
            double before = 0;
            for (int i = 0; i < values.length; i++) {
                double scale = Math.max(Math.abs(next[i]), Math.abs(values[i])) + 1e-14;
                double change = (next[i] - values[i]) / scale;
                worst = Math.max(worst, Math.abs(change));
                along += change * lastChange[i] / scale;
                before += lastChange[i] * lastChange[i] / (scale * scale);
            }
            if (worst <= tolerance || !Double.isFinite(worst)) {
                return new Result(values, worst <= tolerance);
            }
            double ratio = before > 0 ? along / before : 0;
            boolean steady = ratio > 0.3 && ratio < 1 && Math.abs(ratio - lastRatio) < 0.1 * (1 - ratio);
            double leap = steady ? 1 / (1 - ratio) : 1;
            lastRatio = steady ? 0 : ratio;
            for (int i = 0; i < values.length; i++) {
                double change = next[i] - values[i];
                stride[i] = change * lastChange[i] < 0 ? stride[i] / 2 : Math.min(1, stride[i] * 1.2);
                double plain = values[i] + stride[i] * change;
                values[i] = Math.max(plain / 2, Math.min(plain * 2, values[i] + leap * stride[i] * change));
                lastChange[i] = steady ? 0 : change;
            }
        }
        return new Result(values, false);
    }
}
