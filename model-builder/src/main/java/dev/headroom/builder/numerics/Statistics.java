package dev.headroom.builder.numerics;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Summaries of columns in which NaN stands for a gap. A column without values gives NaN. */
public final class Statistics {
    /** The standard normal quantile that bounds a 90% interval. */
    public static final double Z90 = 1.6449;

    private static final double DEVIATIONS_PER_MAD = 1.4826;

    private Statistics() {}

    public static double orZero(double value) {
        return Double.isNaN(value) ? 0 : value;
    }

    public static double square(double value) {
        return value * value;
    }

    public static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }

    public static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }

    /** Row by row, which the JVM does several times as fast as an array of two dimensions. */
    public static double[][] zeros(int rows, int columns) {
        double[][] table = new double[rows][];
        for (int i = 0; i < rows; i++) {
            table[i] = new double[columns];
        }
        return table;
    }

    /** Those below a size that pass a test. */
    public static int[] indices(int size, IntPredicate kept) {
        int[] indices = new int[size];
        int count = 0;
        for (int i = 0; i < size; i++) {
            if (kept.test(i)) {
                indices[count++] = i;
            }
        }
        return count == size ? indices : Arrays.copyOf(indices, count);
    }

    public static double[] pick(double[] values, int[] indices) {
        double[] picked = new double[indices.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = values[indices[i]];
        }
        return picked;
    }

    /** Over the length of the first. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static int count(double[] values) {
        int count = 0;
        for (double value : values) {
            count += Double.isNaN(value) ? 0 : 1;
        }
        return count;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += orZero(value);
        }
        return sum;
    }

    public static double mean(double[] values) {
        return sum(values) / count(values);
    }

    public static double weightedMean(double[] values, double[] weights) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i]) && weights[i] > 0) {
                sum += weights[i] * values[i];
                total += weights[i];
            }
        }
        return sum / total;
    }

    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** The value of a rank from the top, where 1 is the largest; the smallest if there are fewer. */
    public static double largest(double[] values, int rank) {
        // Ranks are small, so one pass that keeps the leaders in order is quicker than a selection.
        double[] leaders = new double[rank];
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value) && (count < rank || value > leaders[rank - 1])) {
                int at = Math.min(count, rank - 1);
                count = Math.min(count + 1, rank);
                for (; at > 0 && leaders[at - 1] < value; at--) {
                    leaders[at] = leaders[at - 1];
                }
                leaders[at] = value;
            }
        }
        return count == 0 ? Double.NaN : leaders[count - 1];
    }

    /** The index at which the running sum of some weights reaches a share of their total. */
    public static int indexAtShare(double[] weights, double share) {
        double left = share * sum(weights);
        int i = 0;
        for (; i < weights.length - 1 && left > weights[i]; i++) {
            left -= weights[i];
        }
        return i;
    }

    /** A standard deviation that outliers do not move. */
    public static double spread(double[] values, double centre) {
        double[] distances = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            distances[i] = Math.abs(values[i] - centre);
        }
        return DEVIATIONS_PER_MAD * median(distances);
    }

    /** The value of the nearest rank. */
    public static double quantile(double[] values, double share) {
        double[] known = new double[values.length];
        int size = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                known[size++] = value;
            }
        }
        return size == 0 ? Double.NaN : RankSelection.at(known, size, (int) Math.round(share * (size - 1)));
    }

    /** Student's bound of a 90% interval. Fewer than two degrees of freedom count as two. */
    public static double t90(double freedom) {
        return StudentBounds.at(freedom);
    }
}
