package dev.headroom.benchmarks.accuracy;

import java.util.Locale;

/** The relative errors of one measure over many models. */
final class RelativeErrors {
    private double sum;
    private int count;
    private double worst;
    private long worstSeed;

    void add(long seed, double value, double truth) {
        double error = value / truth - 1;
        sum += Math.abs(error);
        count++;
        if (Math.abs(error) > Math.abs(worst)) {
            worst = error;
            worstSeed = seed;
        }
    }

    double mean() {
        return sum / count;
    }

    /** The mean of the errors' sizes, and the worst error with its sign, in percent. */
    String describe(boolean withSeed) {
        String seed = withSeed ? " #" + worstSeed : "";
        return count == 0 ? "" : String.format(Locale.ROOT, "%.1f (%+.0f%s)", 100 * mean(), 100 * worst, seed);
    }
}
