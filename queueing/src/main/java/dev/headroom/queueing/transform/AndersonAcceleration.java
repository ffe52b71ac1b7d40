package dev.headroom.queueing.transform;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * Searches among many strongly coupled positive values, where separate {@link DampedSteps} work against each other.
 *
 * <p>It takes damped steps in the logarithms, and corrects each by the combination of the last few that would have left
 * the least change (Anderson's acceleration). Whenever that stops helping, it goes on for a while with plain, shorter
 * steps.
 */
final class AndersonAcceleration implements FixedPointSearch {
    private static final int DEPTH = 6;
    private static final double LONGEST_LEAP = 1;
    private static final int PATIENCE = 25;

    private final Deque<double[]> moves = new ArrayDeque<>();
    private final Deque<double[]> changes = new ArrayDeque<>();
    private double[] logs;
    private double[] residual;
    private double[] lastLogs;
    private double[] lastResidual;
    private double damping = 0.5;
    private double worst;
    private double recent = Double.POSITIVE_INFINITY;
    private int round;
    private int plainUntil = 3;
    private int progressAt;

    AndersonAcceleration(double[] start) {
        logs = Arrays.stream(start).map(Math::log).toArray();
        residual = new double[start.length];
        lastLogs = logs;
        lastResidual = residual;
    }

    @Override
    public double[] guess() {
        double[] values = new double[logs.length];
        Arrays.setAll(values, i -> Math.exp(logs[i]));
        return values;
    }

    @Override
    public double compare(double[] next) {
        residual = new double[logs.length];
        worst = 0;
        for (int i = 0; i < residual.length; i++) {
            residual[i] = Math.log(next[i]) - logs[i];
            worst = Math.max(worst, Math.abs(residual[i]));
        }
        return worst;
    }

    @Override
    public boolean move(boolean closest) {
        if (worst < 0.9 * recent || round < plainUntil) {
            recent = worst;
            progressAt = round;
        } else if (round > progressAt + PATIENCE) {
            plainUntil = round + PATIENCE + round / 2;
            damping = Math.max(0.1, damping * 0.7);
        }
        if (round++ < plainUntil) {
            forget();
        } else {
            remember(minus(logs, lastLogs), minus(residual, lastResidual));
        }
        lastLogs = logs;
        lastResidual = residual;
        logs = next();
        return true;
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
    private double[] next() {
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
