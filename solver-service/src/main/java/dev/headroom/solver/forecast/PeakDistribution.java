package dev.headroom.solver.forecast;

import dev.headroom.contracts.Estimate;
import dev.headroom.solver.curve.CapacityUncertainty;
import java.util.Arrays;

/**
 * The distribution of the highest hourly load within some days. Its logarithm follows Student's t with three degrees of freedom,
 * because real traffic moves by rare, large steps. Each side has a scale of its own.
 *
 * @param centre the median of the logarithm
 */
record PeakDistribution(double centre, double below, double above) {
    static final double T_95 = 2.353;
    private static final double NORMAL_95 = 1.645;

    /** The middles of nine equally likely parts of a normal distribution. */
    private static final double[] NINTHS = {-1.593, -0.967, -0.589, -0.282, 0, 0.282, 0.589, 0.967, 1.593};

    PeakDistribution times(double factor) {
        return new PeakDistribution(centre + StrictMath.log(factor), below, above);
    }

    Estimate estimate() {
        return new Estimate(
                StrictMath.exp(centre), StrictMath.exp(centre - T_95 * below), StrictMath.exp(centre + T_95 * above));
    }

    /** The chance that it exceeds a capacity which is itself in doubt. */
    double chanceAbove(double capacity, CapacityUncertainty uncertainty) {
        double less = -StrictMath.log(uncertainty.low()) / NORMAL_95;
        double more = StrictMath.log(Math.min(Float.MAX_VALUE, uncertainty.high())) / NORMAL_95;
        return Arrays.stream(NINTHS)
                .map(z -> chanceAbove(StrictMath.log(capacity) + z * (z < 0 ? less : more)))
                .average()
                .orElseThrow();
    }

    private double chanceAbove(double logarithm) {
        double x = (logarithm - centre) / (logarithm < centre ? below : above) / Math.sqrt(3);
        return 0.5 - (x / (1 + x * x) + StrictMath.atan(x)) / Math.PI;
    }
}
