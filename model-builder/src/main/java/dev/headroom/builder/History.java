package dev.headroom.builder;

import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Windows as columns of numbers, oldest first. What was not measured is NaN. Callers leave the arrays unchanged. */
record History(long[] endMillis, double[] seconds, Map<Signal, double[]> columns) {
    int size() {
        return seconds.length;
    }

    double[] get(Signal signal) {
        double[] column = columns.get(signal);
        return column == null ? Statistics.filled(size(), Double.NaN) : column;
    }

    /** The number of windows in which the signal was measured. */
    int count(Signal signal) {
        double[] column = columns.get(signal);
        return column == null ? 0 : Statistics.count(column);
    }

    /** By window, then workload. A workload that a window does not list had no traffic. */
    double[][] throughputs(List<String> workloads) {
        double[][] rows = new double[size()][workloads.size()];
        for (int c = 0; c < workloads.size(); c++) {
            double[] column = get(Signal.Measure.THROUGHPUT.of(workloads.get(c)));
            for (int i = 0; i < rows.length; i++) {
                rows[i][c] = Statistics.orZero(column[i]);
            }
        }
        return rows;
    }

    Instant start(int window) {
        return Instant.ofEpochMilli(endMillis[window] - Math.round(1000 * seconds[window]));
    }

    History latest(int count) {
        return where(i -> i >= size() - count);
    }

    History where(IntPredicate kept) {
        return select(IntStream.range(0, size()).filter(kept).toArray());
    }

    History select(int[] windows) {
        Map<Signal, double[]> selected = new LinkedHashMap<>();
        columns.forEach((signal, column) -> selected.put(signal, Statistics.pick(column, windows)));
        return new History(
                Arrays.stream(windows).mapToLong(i -> endMillis[i]).toArray(),
                Statistics.pick(seconds, windows),
                selected);
    }
}
