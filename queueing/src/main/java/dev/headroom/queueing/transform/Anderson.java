package dev.headroom.queueing.transform;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Finds a fixed point among many strongly coupled positive values, where the separate strides of {@link FixedPoint}
 * work against each other.
 *
 * <p>It takes damped steps in the logarithms, and corrects each by the combination of the last few that would have left
 * the least change (Anderson's acceleration). Whenever that stops helping, it goes on for a while with plain, shorter
 * steps.
 */
public final class Anderson {
    private static final int DEPTH = 6;
    private static final double LONGEST_LEAP = 1;
    private static final int PATIENCE = 25;

    private final Deque<double[]> moves = new ArrayDeque<>();
    private final Deque<double[]> changes = new ArrayDeque<>();
    private double damping = 0.5;

    private Anderson() {}

    /**
     * Replaces {@code values} by the best found, and returns whether the step changes none of them by more than
     * {@code tolerance} times itself.
     */
    public static boolean settle(double[] values, UnaryOperator<double[]> step, double tolerance, int mostSteps) {
        Anderson anderson = new Anderson();
        double[] logs = Arrays.stream(values).map(Math::log).toArray();
        double[] lastLogs = logs;
        double[] lastResidual = logs;
        double best = Double.POSITIVE_INFINITY;
        double recent = Double.POSITIVE_INFINITY;
        int plainUntil = 3;
        int progressAt = 0;
        for (int round = 0; round < mostSteps; round++) {
            double[] tried = new double[logs.length];
            for (int i = 0; i < tried.length; i++) {
                tried[i] = Math.exp(logs[i]);
            }
            double[] residual = step.apply(tried);
            double worst = 0;
            for (int i = 0; i < residual.length; i++) {
                residual[i] = Math.log(residual[i]) - logs[i];
                worst = Math.max(worst, Math.abs(residual[i]));
            }
            if (worst < best) {
                best = worst;
                System.arraycopy(tried, 0, values, 0, values.length);
            }
            if (worst <= tolerance || !Double.isFinite(worst)) {
                return worst <= tolerance;
            }
            if (worst < 0.9 * recent || round < plainUntil) {
                recent = worst;
                progressAt = round;
            } else if (round > progressAt + PATIENCE) {
                plainUntil = round + PATIENCE + round / 2;
                anderson.damping = Math.max(0.1, anderson.damping * 0.7);
            }
            if (round < plainUntil) {
                anderson.forget();
            } else {
                anderson.remember(minus(logs, lastLogs), minus(residual, lastResidual));
            }
            lastLogs = logs;
            lastResidual = residual;
            logs = anderson.next(logs, residual);
        }
        return false;
    }

    private void forget() {
        moves.clear();
        changes.clear();
    }

    private void remember(double[] move, double[] change) {
        moves.addFirst(move);
        changes.addFirst(change);
        if (moves.size() > DEPTH) {
            moves.removeLast();
            changes.removeLast();
        }
    }

    /** Least squares by Gram and Schmidt, the newest step first, leaving out steps that add nothing new. */
    private double[] next(double[] logs, double[] residual) {
        double[] left = residual.clone();
        double[] leap = new double[logs.length];
        List<double[]> directions = new ArrayList<>();
        List<double[]> causes = new ArrayList<>();
        Iterator<double[]> move = moves.iterator();
        for (double[] change : changes) {
            double[] direction = change.clone();
            double[] cause = move.next().clone();
            for (int k = 0; k < directions.size(); k++) {
                double overlap = dot(direction, directions.get(k));
                add(direction, -overlap, directions.get(k));
                add(cause, -overlap, causes.get(k));
            }
            double length = Math.sqrt(dot(direction, direction));
            if (length > 1e-5 * Math.sqrt(dot(change, change))) {
                scale(direction, 1 / length);
                scale(cause, 1 / length);
                directions.add(direction);
                causes.add(cause);
                double share = dot(left, direction);
                add(left, -share, direction);
                add(leap, -share, cause);
            }
        }
        add(leap, damping, left);
        if (dot(leap, residual) < 0) {
            // Against the drift lies an unstable point, or none: a queue that is still growing has to be followed.
            Arrays.fill(leap, 0);
            add(leap, damping, residual);
            forget();
        }
        double longest = LONGEST_LEAP;
        for (double part : leap) {
            longest = Math.max(longest, Math.abs(part));
        }
        double[] next = logs.clone();
        add(next, LONGEST_LEAP / longest, leap);
        return next;
    }

    private static double[] minus(double[] left, double[] right) {
        double[] difference = left.clone();
        add(difference, -1, right);
        return difference;
    }

    private static void add(double[] sum, double factor, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }

    private static void scale(double[] vector, double factor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= factor;
        }
    }

    private static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
