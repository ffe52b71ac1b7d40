package dev.headroom.queueing.layered;

/** The mean and variance of a time. */
record MeanAndVariance(double mean, double variance) {
    static final MeanAndVariance ZERO = new MeanAndVariance(0, 0);

    static MeanAndVariance exponential(double mean) {
        return new MeanAndVariance(mean, mean * mean);
    }

    /** The sum with an independent time. */
    MeanAndVariance plus(MeanAndVariance other) {
        return new MeanAndVariance(mean + other.mean, variance + other.variance);
    }

    MeanAndVariance times(double factor) {
        return new MeanAndVariance(mean * factor, variance * factor * factor);
    }

    /** The mean square. */
    double square() {
        return variance + mean * mean;
    }
}
