package dev.headroom.builder.evidence;

import dev.headroom.builder.numerics.Statistics;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Windows as columns of numbers, oldest first. What was not measured is NaN. Callers leave the arrays unchanged.
 *
 * @param places by variable, in their order, its place among the columns
 */
public record WindowHistory(
        long[] endMillis, double[] seconds, Map<EvidenceColumn, Integer> places, double[][] columns) {
    /** Those that have a column, in order. */
    public Set<EvidenceColumn> variables() {
        return places.keySet();
    }

    private double @Nullable [] column(EvidenceColumn variable) {
        Integer place = places.get(variable);
        return place == null ? null : columns[place];
    }

    public int size() {
        return seconds.length;
    }

    public double[] get(EvidenceColumn variable) {
        double[] column = column(variable);
        return column == null ? Statistics.filled(size(), Double.NaN) : column;
    }

    /** The number of windows in which the variable was measured. */
    public int count(EvidenceColumn variable) {
        double[] column = column(variable);
        return column == null ? 0 : Statistics.count(column);
    }

    public double weightedMean(EvidenceColumn variable, double[] weights) {
        double[] column = column(variable);
        return column == null ? Double.NaN : Statistics.weightedMean(column, weights);
    }

    /** By window, then workload. A workload that a window does not list had no traffic. */
    public double[][] throughputs(List<String> workloads) {
        double[][] rows = Statistics.zeros(size(), workloads.size());
        for (int c = 0; c < workloads.size(); c++) {
            double[] column = get(EvidenceColumn.Measure.THROUGHPUT.of(workloads.get(c)));
            for (int i = 0; i < rows.length; i++) {
                rows[i][c] = Statistics.orZero(column[i]);
            }
        }
        return rows;
    }

    public Instant start(int window) {
        return Instant.ofEpochMilli(endMillis[window] - Math.round(1000 * seconds[window]));
    }

    public WindowHistory latest(int count) {
        return where(i -> i >= size() - count);
    }

    public WindowHistory where(IntPredicate kept) {
        return select(Statistics.indices(size(), kept));
    }

    public WindowHistory select(int[] windows) {
        long[] ends = new long[windows.length];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = endMillis[windows[i]];
        }
        double[][] selected = new double[columns.length][];
        for (int place = 0; place < selected.length; place++) {
            selected[place] = Statistics.pick(columns[place], windows);
        }
        return new WindowHistory(ends, Statistics.pick(seconds, windows), places, selected);
    }
}
