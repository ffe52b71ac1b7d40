package dev.headroom.queueing.percentile;

/** The first three moments of a time. */
record Moments(double mean, double square, double cube) {
    static final Moments NONE = constant(0);

    static Moments constant(double value) {
        return new Moments(value, value * value, value * value * value);
    }

    /** A gamma distribution with a squared coefficient of variation. */
    static Moments gamma(double mean, double variability) {
        return new Moments(1, 1 + variability, (1 + variability) * (1 + 2 * variability)).times(constant(mean));
    }

    /** A wait: where it varies more than an exponential, it is one that is often skipped. */
    static Moments waiting(double mean, double variability) {
        return variability <= 1
                ? gamma(mean, variability)
                : new Moments(1, 1 + variability, 1.5 * (1 + variability) * (1 + variability)).times(constant(mean));
    }

    /** The sum with an independent time. */
    Moments plus(Moments other) {
        return new Moments(
                mean + other.mean,
                square + 2 * mean * other.mean + other.square,
                cube + 3 * square * other.mean + 3 * mean * other.square + other.cube);
    }

    /** The product with an independent factor. */
    Moments times(Moments other) {
        return new Moments(mean * other.mean, square * other.square, cube * other.cube);
    }

    /** The quantile of the shifted gamma distribution that has these moments and no negative values. */
    double quantile(double fraction) {
        double variance = square - mean * mean;
        if (!(variance > 1e-9 * square)) {
            return mean;
        }
        double skew = cube - 3 * mean * variance - mean * mean * mean;
        double scale = Math.max(skew / (2 * variance), variance / mean);
        double shape = variance / (scale * scale);
        return Math.max(0, mean + scale * (Gamma.quantile(shape, fraction) - shape));
    }
}
