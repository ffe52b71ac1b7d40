package dev.headroom.builder.numerics;

/** Finds the value of one rank without sorting, by Lomuto's partitions. Their loop has no branch for noisy values to mislead. */
final class RankSelection {
    private RankSelection() {}

    /** Reorders the first values, of which none is NaN, and gives the one that sorting would put at an index. */
    static double at(double[] values, int size, int rank) {
        int from = 0;
        int to = size;
        while (to - from > 1) {
            double pivot = middle(values[from], values[(from + to) >>> 1], values[to - 1]);
            int below = moveToFront(values, from, to, pivot, false);
            if (rank < below) {
                to = below;
            } else if (below > from) {
                from = below;
            } else {
                from = moveToFront(values, from, to, pivot, true);
                if (rank < from) {
                    return pivot;
                }
            }
        }
        return values[rank];
    }

    private static double middle(double a, double b, double c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }

    /** Gives the index after the values that are below a bound, or at it if that is included. */
    private static int moveToFront(double[] values, int from, int to, double bound, boolean included) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = values[i];
            values[i] = values[end];
            values[end] = value;
            end += (included ? value <= bound : value < bound) ? 1 : 0;
        }
        return end;
    }
}
