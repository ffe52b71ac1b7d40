package dev.headroom.queueing.balance;

import java.util.Arrays;
import java.util.List;

/**
 * An upper bound on the number of states, without listing them: the ways to spread the users over the lines, one line
 * after another. It ignores that pools and locks keep some users out.
 */
final class StateCount {
    private static final int MOST_POPULATIONS = 2000;

    /** A resource's places, counted by workload, and whether it keeps its users in order. */
    record Line(List<Long> places, boolean ordered) {}

    private StateCount() {}

    static double bound(double[] users, List<Line> lines) {
        double populations = Arrays.stream(users).reduce(1, (product, count) -> product * (count + 1));
        if (populations > MOST_POPULATIONS) {
            return Double.POSITIVE_INFINITY;
        }
        int[][] counts = new int[(int) populations][users.length];
        for (int index = 0; index < counts.length; index++) {
            int rest = index;
            for (int c = 0; c < users.length; c++) {
                counts[index][c] = rest % ((int) users[c] + 1);
                rest /= (int) users[c] + 1;
            }
        }
        double[] ways = new double[counts.length];
        ways[0] = 1;
        for (Line line : lines) {
            double[] more = new double[ways.length];
            for (int here = 0; here < ways.length; here++) {
                double arrangements = arrangements(line, counts[here]);
                for (int before = 0; arrangements > 0 && here + before < ways.length; before++) {
                    if (ways[before] > 0 && fit(counts[here], counts[before], users)) {
                        more[here + before] += arrangements * ways[before];
                    }
                }
            }
            ways = more;
            if (ways[ways.length - 1] > Integer.MAX_VALUE) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return ways[ways.length - 1];
    }

    private static boolean fit(int[] some, int[] others, double[] users) {
        for (int c = 0; c < users.length; c++) {
            if (some[c] + others[c] > users[c]) {
                return false;
            }
        }
        return true;
    }

    private static double arrangements(Line line, int[] users) {
        double ways = 1;
        int placed = 0;
        for (int c = 0; c < users.length; c++) {
            double places = (double) line.places().get(c);
            for (int n = 1; n <= users[c]; n++) {
                placed++;
                ways *= (line.ordered() ? placed * places : n + places - 1) / n;
            }
        }
        return ways;
    }
}
