package dev.headroom.queueing.layered;

/** The mean and variance of a time. */
record Moments(double mean, double variance) {
    static final Moments ZERO = new Moments(0, 0);

    static Moments exponential(double mean) {
        return new Moments(mean, mean * mean);
    }

    /** The sum with an independent time. */
    Moments plus(Moments other) {
        return new Moments(mean + other.mean, variance + other.variance);
    }

    Moments times(double factor) {
        return new Moments(mean * factor, variance * factor * factor);
    }

    /** The mean square. */
    double square() {
        return variance + mean * mean;
    }
}
