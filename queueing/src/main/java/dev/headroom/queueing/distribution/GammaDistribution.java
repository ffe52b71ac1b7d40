package dev.headroom.queueing.distribution;

/** The gamma distribution of scale 1. */
final class GammaDistribution {
    /** Beyond this shape the distribution is so near to normal that only its spread is scaled. */
    private static final double NEARLY_NORMAL = 1000;

    private GammaDistribution() {}

    static double quantile(double shape, double fraction) {
        if (shape > NEARLY_NORMAL) {
            return shape + (quantile(NEARLY_NORMAL, fraction) - NEARLY_NORMAL) * Math.sqrt(shape / NEARLY_NORMAL);
        }
        double logGamma = logGamma(shape);
        double low = 0;
        double high = farthest(shape);
        double x = shape;
        for (int round = 0; round < 100; round++) {
            double density = Math.exp(shape * Math.log(x) - x - logGamma) / x;
            double error = density * x * series(shape, x) - fraction;
            if (Math.abs(error) < 1e-12) {
                break;
            }
            low = error < 0 ? x : low;
            high = error < 0 ? high : x;
            double newton = x - error / density;
            x = newton > low && newton < high ? newton : (low + high) / 2;
        }
        return x;
    }

    static double fractionWithin(double shape, double x) {
        if (shape > NEARLY_NORMAL) {
            return fractionWithin(NEARLY_NORMAL, NEARLY_NORMAL + (x - shape) * Math.sqrt(NEARLY_NORMAL / shape));
        }
        if (x <= 0 || x >= farthest(shape)) {
            return x <= 0 ? 0 : 1;
        }
        return Math.exp(shape * Math.log(x) - x - logGamma(shape)) * series(shape, x);
    }

    private static double farthest(double shape) {
        return shape + 8 * Math.sqrt(shape) + 30;
    }

    /** The lower incomplete gamma function without its factor of x^shape e^-x. */
    private static double series(double shape, double x) {
        double term = 1 / shape;
        double sum = term;
        for (int n = 1; term > 1e-16 * sum; n++) {
            term *= x / (shape + n);
            sum += term;
        }
        return sum;
    }

    /** Stirling's series, after raising the argument until it is accurate. */
    private static double logGamma(double value) {
        double x = value;
        double product = 1;
        while (x < 15) {
            product *= x++;
        }
        double inverse = 1 / (x * x);
        double correction = (1 - inverse / 30 * (1 - inverse * 2 / 7)) / (12 * x);
        return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + correction - Math.log(product);
    }
}
