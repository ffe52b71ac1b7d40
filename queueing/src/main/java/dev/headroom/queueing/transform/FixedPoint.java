package dev.headroom.queueing.transform;

import java.util.function.UnaryOperator;

/**
 * The one iteration behind all methods and transformations: finds values that a step leaves unchanged. A {@link FixedPointSearch}
 * only says where to try next.
 */
public final class FixedPoint {
    private static final double TOLERANCE = 1e-8;
    private static final int MOST_STEPS = 500;
    /** A step that iterates inside is noisy, and may come no closer than this many tolerances. */
    private static final double NOISE = 1000;

    private final double[] values;
    private final boolean converged;

    private FixedPoint(double[] values, boolean converged) {
        this.values = values;
        this.converged = converged;
    }

    /** The values that the step changed least. */
    public double[] values() {
        return values.clone();
    }

    /** Whether that is little enough. */
    public boolean converged() {
        return converged;
    }

    public static FixedPoint find(double[] start, UnaryOperator<double[]> step) {
        return find(start, step, TOLERANCE, MOST_STEPS);
    }

    /**
     * Among values of 0 or more. Stops when none changes by more than {@code tolerance} times itself, after {@code
     * mostSteps}, or at a NaN.
     */
    public static FixedPoint find(double[] start, UnaryOperator<double[]> step, double tolerance, int mostSteps) {
        return run(new DampedSteps(start), step, tolerance, NOISE * tolerance, mostSteps);
    }

    /** The same among many values above 0 that pull strongly on each other. */
    public static FixedPoint findCoupled(
            double[] start, UnaryOperator<double[]> step, double tolerance, int mostSteps) {
        return run(new AndersonAcceleration(start), step, tolerance, tolerance, mostSteps);
    }

    private static FixedPoint run(
            FixedPointSearch search, UnaryOperator<double[]> step, double tolerance, double enough, int mostSteps) {
        double[] best = search.guess();
        double least = Double.POSITIVE_INFINITY;
        for (int round = 0; round < mostSteps; round++) {
            double[] guess = search.guess();
            double change = search.compare(step.apply(guess.clone()));
            boolean closest = change <= least;
            if (closest) {
                least = change;
                best = guess;
            }
            if (change <= tolerance || !Double.isFinite(change) || !search.move(closest)) {
                break;
            }
        }
        return new FixedPoint(best, least <= enough);
    }
}
