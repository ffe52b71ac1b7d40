package dev.headroom.queueing.layered;

/** The mean and variance of a time. */
record Span(double mean, double variance) {
    static final Span ZERO = new Span(0, 0);

    static Span exponential(double mean) {
        return new Span(mean, mean * mean);
    }

    /** The sum with an independent time. */
    Span plus(Span other) {
        return new Span(mean + other.mean, variance + other.variance);
    }

    Span times(double factor) {
        return new Span(mean * factor, variance * factor * factor);
    }

    /** The mean square. */
    double square() {
        return variance + mean * mean;
    }
}
