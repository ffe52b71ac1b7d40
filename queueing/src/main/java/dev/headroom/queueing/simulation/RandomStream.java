package dev.headroom.queueing.simulation;

/** A seeded stream of random numbers (SplitMix64), and the distributions that service times are drawn from. */
final class RandomStream {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;
    private static final double NEARLY_CONSTANT = 1e-9;

    private long state;

    RandomStream(long seed) {
        state = mix(seed);
    }

    long bits() {
        state += GOLDEN_GAMMA;
        return mix(state);
    }

    /** From 0 up to but not including 1. */
    double uniform() {
        return fraction(bits());
    }

    /** A uniform number that is the same whenever it is asked for with the same key and index. */
    static double uniform(long key, int index) {
        return fraction(mix(key + index * GOLDEN_GAMMA));
    }

    int below(int bound) {
        return (int) (uniform() * bound);
    }

    double exponential(double mean) {
        return -mean * Math.log(1 - uniform());
    }

    /**
     * A time with the given squared coefficient of variation: gamma below 1, and above it a mixture of two
     * exponentials that each carry half the mean.
     */
    double time(double mean, double variability) {
        if (variability == 1) {
            return exponential(mean);
        }
        if (variability > 1) {
            double often = (1 + Math.sqrt((variability - 1) / (variability + 1))) / 2;
            return exponential(mean / (2 * (uniform() < often ? often : 1 - often)));
        }
        return variability < NEARLY_CONSTANT ? mean : mean * variability * gamma(1 / variability);
    }

    /** Marsaglia and Tsang's rejection method, for a shape of at least 1. */
    private double gamma(double shape) {
        double d = shape - 1.0 / 3;
        while (true) {
            double normal = Math.sqrt(exponential(2)) * Math.cos(2 * Math.PI * uniform());
            double root = 1 + normal / Math.sqrt(9 * d);
            double cube = root * root * root;
            if (cube > 0 && -exponential(1) < normal * normal / 2 + d * (1 - cube + Math.log(cube))) {
                return d * cube;
            }
        }
    }

    private static double fraction(long bits) {
        return (bits >>> 11) * 0x1.0p-53;
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
