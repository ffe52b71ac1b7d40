package dev.headroom.queueing.distribution;

import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** The gamma distribution of scale 1. */
final class GammaDistribution {
    /** Beyond this shape the distribution is so near to normal that only its spread is scaled. */
    private static final double NEARLY_NORMAL = 1000;

    private GammaDistribution() {}

    /** Halley's method needs about two values of the distribution, where the library's general search takes tens. */
    static double quantile(double shape, double fraction) {
        if (shape > NEARLY_NORMAL) {
            return shape + (quantile(NEARLY_NORMAL, fraction) - NEARLY_NORMAL) * Math.sqrt(shape / NEARLY_NORMAL);
        }
        double logGamma = Gamma.logGamma(shape);
        double low = 0;
        double high = farthest(shape);
        double x = firstGuess(shape, fraction);
        for (int round = 0; round < 100; round++) {
            double error = fractionWithin(shape, x) - fraction;
            if (!(Math.abs(error) >= 1e-12)) {
                break;
            }
            low = error < 0 ? x : low;
            high = error < 0 ? high : x;
            double newton = error * x / Math.exp(shape * Math.log(x) - x - logGamma);
            double next = x - newton / (1 - newton * ((shape - 1) / x - 1) / 2);
            // Each step cubes the error, so one this short leaves only rounding.
            if (Math.abs(newton) < 3e-4 * Math.min(1, x)) {
                return next;
            }
            x = next > low && next < high ? next : (low + high) / 2;
        }
        return x;
    }

    /** The cube root of a gamma variable is nearly normal (Wilson and Hilferty). */
    private static double firstGuess(double shape, double fraction) {
        double variance = 1 / (9 * shape);
        double root = 1 - variance + Math.sqrt(2 * variance) * Erf.erfInv(2 * fraction - 1);
        return root > 0 ? Math.min(shape * root * root * root, farthest(shape)) : shape;
    }

    static double fractionWithin(double shape, double x) {
        if (shape > NEARLY_NORMAL) {
            return fractionWithin(NEARLY_NORMAL, NEARLY_NORMAL + (x - shape) * Math.sqrt(NEARLY_NORMAL / shape));
        }
        if (x <= 0 || x >= farthest(shape)) {
            return x <= 0 ? 0 : 1;
        }
        return Gamma.regularizedGammaP(shape, x);
    }

    private static double farthest(double shape) {
        return shape + 8 * Math.sqrt(shape) + 30;
    }
}
