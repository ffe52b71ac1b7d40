package dev.headroom.builder.evidence;

import dev.headroom.builder.numerics.Statistics;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Windows as columns of numbers, oldest first. What was not measured is NaN. Callers leave the arrays unchanged. */
public record WindowHistory(long[] endMillis, double[] seconds, Map<EvidenceColumn, double[]> columns) {
    public int size() {
        return seconds.length;
    }

    public double[] get(EvidenceColumn variable) {
        double[] column = columns.get(variable);
        return column == null ? Statistics.filled(size(), Double.NaN) : column;
    }

    /** The number of windows in which the variable was measured. */
    public int count(EvidenceColumn variable) {
        double[] column = columns.get(variable);
        return column == null ? 0 : Statistics.count(column);
    }

    public double weightedMean(EvidenceColumn variable, double[] weights) {
        double[] column = columns.get(variable);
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
        Map<EvidenceColumn, double[]> selected = new LinkedHashMap<>(2 * columns.size());
        columns.forEach((variable, column) -> selected.put(variable, Statistics.pick(column, windows)));
        return new WindowHistory(ends, Statistics.pick(seconds, windows), selected);
    }
}
