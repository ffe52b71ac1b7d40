package dev.headroom.builder.numerics;

import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * A table of the 95th percentile of Student's t, since inverting the distribution is too slow for every refit. The
 * percentile is nearly linear in the reciprocal of the degrees of freedom, so interpolation errs by under 0.0001.
 */
final class StudentBounds {
    private static final double LEAST_FREEDOM = 2;
    private static final int STEPS = 64;
    private static final double[] BOUNDS = IntStream.rangeClosed(0, STEPS)
            .mapToDouble(step -> step == 0
                    ? Statistics.Z90
                    : new TDistribution(LEAST_FREEDOM * STEPS / step).inverseCumulativeProbability(0.95))
            .toArray();

    private StudentBounds() {}

    static double at(double freedom) {
        double place = LEAST_FREEDOM * STEPS / Math.max(LEAST_FREEDOM, freedom);
        int step = Math.min(STEPS - 1, (int) place);
        return BOUNDS[step] + (place - step) * (BOUNDS[step + 1] - BOUNDS[step]);
    }
}
