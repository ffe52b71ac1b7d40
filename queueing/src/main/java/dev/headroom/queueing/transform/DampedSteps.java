package dev.headroom.queueing.transform;

import java.util.Arrays;

/**
 * Gives each value its own stride, halved when its change reverses and lengthened while it does not, which damps
 * oscillation (Agrawal and Buzen 1981, section 6). When all changes shrink by one steady ratio, Aitken's extrapolation
 * jumps to their limit. Values that keep swinging without coming closer get ever shorter strides, and are given up on.
 */
final class DampedSteps implements FixedPointSearch {
    private static final int FRUITLESS_SWINGS = 10;
    private static final double SHORTEST_STRIDE = 1.0 / 256;

    private final double[] values;
    private final double[] lastChange;
    private final double[] stride;
    private double[] next;
    private double lastRatio;
    private double longestStride = 1;
    private int swings;

    DampedSteps(double[] start) {
        values = start.clone();
        next = values;
        lastChange = new double[start.length];
        stride = new double[start.length];
        Arrays.fill(stride, 1);
    }

    @Override
    public double[] guess() {
        return values.clone();
    }

    @Override
    public double compare(double[] next) {
        this.next = next;
        double largest = 0;
        for (int i = 0; i < values.length; i++) {
            largest = Math.max(largest, Math.abs(next[i] - values[i]) / scale(i));
        }
        return largest;
    }

    @Override
    public boolean move(boolean closest) {
        swings = closest ? 0 : swings;
        double ratio = shrinking();
        boolean steady = ratio > 0.3 && ratio < 1 && Math.abs(ratio - lastRatio) < 0.1 * (1 - ratio);
        double leap = steady ? Math.max(1, longestStride / (1 - ratio)) : 1;
        lastRatio = steady ? 0 : ratio;
        boolean swung = false;
        for (int i = 0; i < values.length; i++) {
            double change = next[i] - values[i];
            boolean reversed = change * lastChange[i] < 0;
            swung |= reversed && Math.abs(change) > 1e-12 * scale(i);
            stride[i] = Math.min(longestStride, stride[i] * (reversed ? 0.5 : 1.2));
            double plain = values[i] + stride[i] * change;
            values[i] = Math.max(plain / 2, Math.min(plain * 2, values[i] + leap * stride[i] * change));
            lastChange[i] = steady ? 0 : change;
        }
        if (swung && ++swings > FRUITLESS_SWINGS) {
            longestStride /= 2;
            swings = 0;
        }
        return longestStride >= SHORTEST_STRIDE;
    }

    /** The present changes as a multiple of the last. */
    private double shrinking() {
        double along = 0;
        double before = 0;
        for (int i = 0; i < values.length; i++) {
            double last = lastChange[i] / scale(i);
            along += last * (next[i] - values[i]) / scale(i);
            before += last * last;
        }
        return before > 0 ? along / before : 0;
    }

    private double scale(int i) {
        return Math.max(Math.abs(next[i]), Math.abs(values[i])) + 1e-14;
    }
}
