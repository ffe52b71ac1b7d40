package dev.headroom.builder.response;

import dev.headroom.builder.response.ResponseTable.Cell;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Weighted sums of squares and products about the means: all that a straight line through some cells needs. */
record RegressionSums(double weight, double meanX, double meanY, double xx, double xy, double yy) {
    static final RegressionSums NONE = new RegressionSums(0, 0, 0, 0, 0, 0);

    static RegressionSums of(List<Cell> cells, ToDoubleFunction<Cell> x, ToDoubleFunction<Cell> y) {
        double weight = 0;
        double meanX = 0;
        double meanY = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (Cell cell : cells) {
            double dx = x.applyAsDouble(cell) - meanX;
            double dy = y.applyAsDouble(cell) - meanY;
            double share = cell.weight() / (weight + cell.weight());
            xx += weight * share * dx * dx;
            xy += weight * share * dx * dy;
            yy += weight * share * dy * dy;
            meanX += share * dx;
            meanY += share * dy;
            weight += cell.weight();
        }
        return new RegressionSums(weight, meanX, meanY, xx, xy, yy);
    }

    /** For lines that share a slope and keep their own intercepts. The means are lost. */
    RegressionSums plus(RegressionSums other) {
        return new RegressionSums(weight + other.weight, 0, 0, xx + other.xx, xy + other.xy, yy + other.yy);
    }

    /** The slope under a normal prior, where the data are {@code dispersion} times as noisy as their weights say. */
    double slope(double expected, double deviation, double dispersion) {
        double pull = dispersion / (deviation * deviation);
        return (xy + pull * expected) / (xx + pull);
    }

    double intercept(double slope) {
        return meanY - slope * meanX;
    }

    /** The chi-square of a line with the given slope. */
    double misfit(double slope) {
        return Math.max(0, yy - 2 * slope * xy + slope * slope * xx);
    }
}
