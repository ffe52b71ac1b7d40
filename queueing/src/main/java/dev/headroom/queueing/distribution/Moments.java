package dev.headroom.queueing.distribution;

/** The first three moments of a time. */
public record Moments(double mean, double square, double cube) {
    public static final Moments NONE = constant(0);

    public static Moments constant(double value) {
        return new Moments(value, value * value, value * value * value);
    }

    /** A gamma distribution with a squared coefficient of variation. */
    public static Moments gamma(double mean, double variability) {
        return new Moments(1, 1 + variability, (1 + variability) * (1 + 2 * variability)).times(constant(mean));
    }

    /** One visit's service: a gamma distribution, or two exponentials that bring equal loads if it varies more than one does. */
    public static Moments visit(double mean, double variability) {
        return variability <= 1
                ? gamma(mean, variability)
                : new Moments(1, 1 + variability, 3 * variability * (1 + variability)).times(constant(mean));
    }

    /** From the mean, and the second and third moments about it. */
    public static Moments about(double mean, double variance, double skew) {
        return new Moments(mean, variance + mean * mean, skew + 3 * mean * variance + mean * mean * mean);
    }

    /** A wait: where it varies more than an exponential, it is one that is often skipped. */
    public static Moments waiting(double mean, double variability) {
        return variability <= 1
                ? gamma(mean, variability)
                : new Moments(1, 1 + variability, 1.5 * (1 + variability) * (1 + variability)).times(constant(mean));
    }

    /** The sum with an independent time. */
    public Moments plus(Moments other) {
        return new Moments(
                mean + other.mean,
                square + 2 * mean * other.mean + other.square,
                cube + 3 * square * other.mean + 3 * mean * other.square + other.cube);
    }

    /**
     * The sum with a time that tends to be long when this one is. The third moment lies as far between those of
     * independent and of proportional times as the variance does.
     */
    public Moments plus(Moments other, double covariance) {
        Moments apart = plus(other);
        double most = Math.sqrt(Math.max(0, variance() * other.variance()));
        if (!(covariance > 0 && most > 0)) {
            return apart;
        }
        double correlation = Math.min(1, covariance / most);
        double own = Math.cbrt(Math.max(0, skew()));
        double others = Math.cbrt(Math.max(0, other.skew()));
        return new Moments(
                apart.mean,
                apart.square + 2 * correlation * most,
                apart.cube + 3 * correlation * (2 * apart.mean * most + own * others * (own + others)));
    }

    /** The independent time that makes this one of a shorter one, as far as there is such a time. */
    public Moments beyond(Moments shorter) {
        double more = mean - shorter.mean;
        double spread = variance() - shorter.variance();
        return more > 0 && spread > 0 ? about(more, spread, skew() - shorter.skew()) : constant(Math.max(0, more));
    }

    /** The product with an independent factor. */
    public Moments times(Moments other) {
        return new Moments(mean * other.mean, square * other.square, cube * other.cube);
    }

    /** This time with a chance, and otherwise none. */
    public Moments sometimes(double chance) {
        return new Moments(chance * mean, chance * square, chance * cube);
    }

    /** This time with a chance, and otherwise another. */
    public Moments or(Moments other, double chance) {
        return new Moments(
                other.mean + chance * (mean - other.mean),
                other.square + chance * (square - other.square),
                other.cube + chance * (cube - other.cube));
    }

    /** What is left of this mixture without one part of it, which has a chance below 1. */
    public Moments apartFrom(double chance, Moments part) {
        return new Moments(mean - chance * part.mean, square - chance * part.square, cube - chance * part.cube)
                .sometimes(1 / (1 - chance));
    }

    /** The sum of independent times like this one, where each is followed by another with a chance. */
    public Moments repeated(double chance) {
        double first = mean / (1 - chance);
        double second = (square + 2 * chance * mean * first) / (1 - chance);
        return new Moments(first, second, (cube + 3 * chance * (square * first + mean * second)) / (1 - chance));
    }

    /** The sum of a random number of independent times like this one. */
    public Moments summed(Moments count) {
        return about(
                count.mean * mean,
                count.mean * variance() + count.variance() * mean * mean,
                count.mean * skew() + 3 * count.variance() * mean * variance() + count.skew() * mean * mean * mean);
    }

    /** The sum of so many times like this one, which are equal in runs of the given length and otherwise independent. */
    public Moments summed(double count, double run) {
        return about(count * mean, count * run * variance(), count * run * run * skew());
    }

    /** The sum of a Poisson number of independent times like this one, of which there are so many on average. */
    public Moments atRate(double count) {
        return about(count * mean, count * square, count * cube);
    }

    /** The quantile of the shifted gamma distribution that has these moments and no negative values. */
    double quantile(double fraction) {
        double scale = scale();
        if (scale == 0) {
            return mean;
        }
        double shape = variance() / scale / scale;
        return Math.max(0, mean + scale * (GammaDistribution.quantile(shape, fraction) - shape));
    }

    /** The inverse of {@link #quantile}. */
    double fractionWithin(double seconds) {
        double scale = scale();
        if (scale == 0) {
            return seconds >= mean ? 1 : 0;
        }
        double shape = variance() / scale / scale;
        return GammaDistribution.fractionWithin(shape, shape + (seconds - mean) / scale);
    }

    /** The same mean with a share of the variance. The tail shortens with it, as that of a gamma distribution does. */
    public Moments narrowed(double share) {
        return share == 1 ? this : about(mean, share * variance(), share * share * skew());
    }

    public double variance() {
        return square - mean * mean;
    }

    /** The third moment about the mean. */
    double skew() {
        return cube - 3 * mean * variance() - mean * mean * mean;
    }

    private double scale() {
        double variance = variance();

        return variance > 1e-9 * square ? Math.max(skew() / (2 * variance), variance / mean) : 0;
    }
}
