package dev.headroom.queueing.transform;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The one iteration behind all transformations: finds non-negative values that a step leaves unchanged.
 *
 * <p>Each value has its own stride, halved when its change reverses and lengthened while it does not, which damps
 * oscillation (Agrawal and Buzen 1981, section 6). When all changes shrink by one steady ratio, Aitken's extrapolation
 * jumps to their limit. Values that keep swinging without coming closer get ever shorter strides, and are given up on.
 */
public final class FixedPoint {
    private static final double TOLERANCE = 1e-8;
    private static final int MOST_STEPS = 500;
    private static final int FRUITLESS_SWINGS = 10;
    private static final double SHORTEST_STRIDE = 1.0 / 256;
    /** A step that iterates inside is noisy, and may come no closer than this many tolerances. */
    private static final double NOISE = 1000;

    private final double[] values;
    private final double[] lastChange;
    private final double[] stride;
    private double lastRatio;
    private double longestStride = 1;
    private int swings;

    private FixedPoint(double[] start) {
        values = start.clone();
        lastChange = new double[start.length];
        stride = new double[start.length];
        Arrays.fill(stride, 1);
    }

    /** The values that the step changed least, and whether that is little enough. */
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

    /** Stops when no value changes by more than {@code tolerance} times itself, after {@code mostSteps}, or at a NaN. */
    public static Result find(double[] start, UnaryOperator<double[]> step, double tolerance, int mostSteps) {
        FixedPoint search = new FixedPoint(start);
        double[] best = start.clone();
        double least = Double.POSITIVE_INFINITY;
        for (int round = 0; round < mostSteps && search.longestStride >= SHORTEST_STRIDE; round++) {
            double[] next = step.apply(search.values.clone());
            double change = search.largestChange(next);
            if (change <= least) {
                least = change;
                best = search.values.clone();
                search.swings = 0;
            }
            if (change <= tolerance || !Double.isFinite(change)) {
                break;
            }
            search.move(next);
        }
        return new Result(best, least <= NOISE * tolerance);
    }

    private double scale(double[] next, int i) {
        return Math.max(Math.abs(next[i]), Math.abs(values[i])) + 1e-14;
    }

    private double largestChange(double[] next) {
        double largest = 0;
        for (int i = 0; i < values.length; i++) {
            largest = Math.max(largest, Math.abs(next[i] - values[i]) / scale(next, i));
        }
        return largest;
    }

    private void move(double[] next) {
        double along = 0;
        double before = 0;
        for (int i = 0; i < values.length; i++) {
            double last = lastChange[i] / scale(next, i);
            along += last * (next[i] - values[i]) / scale(next, i);
            before += last * last;
        }
        double ratio = before > 0 ? along / before : 0;
        boolean steady = ratio > 0.3 && ratio < 1 && Math.abs(ratio - lastRatio) < 0.1 * (1 - ratio);
        double leap = steady ? Math.max(1, longestStride / (1 - ratio)) : 1;
        lastRatio = steady ? 0 : ratio;
        boolean swung = false;
        for (int i = 0; i < values.length; i++) {
            double change = next[i] - values[i];
            boolean reversed = change * lastChange[i] < 0;
            swung |= reversed && Math.abs(change) > 1e-12 * scale(next, i);
            stride[i] = Math.min(longestStride, stride[i] * (reversed ? 0.5 : 1.2));
            double plain = values[i] + stride[i] * change;
            values[i] = Math.max(plain / 2, Math.min(plain * 2, values[i] + leap * stride[i] * change));
            lastChange[i] = steady ? 0 : change;
        }
        if (swung && ++swings > FRUITLESS_SWINGS) {
            longestStride /= 2;
            swings = 0;
        }
    }
}
