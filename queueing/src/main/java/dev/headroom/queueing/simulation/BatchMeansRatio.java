package dev.headroom.queueing.simulation;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.distribution.continuous.TDistribution;

/** A long-run ratio of two totals, with the half-width of its 95% confidence interval by batch means. */
record BatchMeansRatio(double value, double margin) {
    static final int BATCHES = 20;
    private static final double STUDENT_T = new TDistribution(BATCHES - 1).inverseCumulativeProbability(0.975);

    static BatchMeansRatio of(
            List<SimulatedCounters> batches,
            ToDoubleFunction<SimulatedCounters> top,
            ToDoubleFunction<SimulatedCounters> bottom) {
        double total = batches.stream().mapToDouble(bottom).sum();
        if (total == 0) {
            return new BatchMeansRatio(0, Double.POSITIVE_INFINITY);
        }
        double value = batches.stream().mapToDouble(top).sum() / total;
        double squares = 0;
        for (SimulatedCounters batch : batches) {
            double residual = top.applyAsDouble(batch) - value * bottom.applyAsDouble(batch);
            squares += residual * residual;
        }
        return new BatchMeansRatio(value, STUDENT_T * Math.sqrt(squares * BATCHES / (BATCHES - 1)) / total);
    }
}
