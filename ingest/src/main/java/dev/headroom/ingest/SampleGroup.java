package dev.headroom.ingest;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;

/**
 * A list of samples in arrays of numbers. Each refers to its series by a number, so what depends on the series alone is worked out once for
 * all the rows of a table.
 */
public final class SampleGroup extends AbstractList<Sample> implements RandomAccess {
    private static final int UNNUMBERED = -1;

    private final List<Series> series = new ArrayList<>();
    private int[] seriesNumbers;
    private long[] times;
    private double[] values;
    private long[] deltas = {};
    private int size;

    /** Those of the last row, and the number of each that has had a value. */
    private List<Series> columns = List.of();

    private int[] columnNumbers = {};

    public SampleGroup(int expected) {
        seriesNumbers = new int[expected];
        times = new long[expected];
        values = new double[expected];
    }

    /** The list itself if it is a group, and otherwise a copy. */
    public static SampleGroup of(List<Sample> samples) {
        if (samples instanceof SampleGroup group) {
            return group;
        }
        SampleGroup group = new SampleGroup(samples.size());
        group.addAll(samples);
        return group;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // It only saves work.
    public boolean add(Sample sample) {
        if (series.isEmpty() || series.get(series.size() - 1) != sample.series()) {
            series.add(sample.series());
        }
        makeRoom(1);
        if (sample.deltaMillis() != 0) {
            deltas = deltas.length > size ? deltas : Arrays.copyOf(deltas, times.length);
            deltas[size] = sample.deltaMillis();
        }
        append(series.size() - 1, sample.millis(), sample.value());
        return true;
    }

    /**
     * Adds a sample for each value that is not NaN.
     *
     * @param rowSeries one for each value. Give the same list for every row that has these series, and never change it
     */
    @SuppressWarnings("ReferenceEquality") // Likewise.
    public void addRow(List<Series> rowSeries, long millis, double[] rowValues) {
        if (rowSeries != columns) {
            columns = rowSeries;
            columnNumbers = new int[rowValues.length];
            Arrays.fill(columnNumbers, UNNUMBERED);
        }
        makeRoom(rowValues.length);
        for (int column = 0; column < rowValues.length; column++) {
            if (!Double.isNaN(rowValues[column])) {
                if (columnNumbers[column] == UNNUMBERED) {
                    columnNumbers[column] = series.size();
                    series.add(rowSeries.get(column));
                }
                append(columnNumbers[column], millis, rowValues[column]);
            }
        }
    }

    private void makeRoom(int more) {
        if (size + more > times.length) {
            int room = size + more + size / 2;
            seriesNumbers = Arrays.copyOf(seriesNumbers, room);
            times = Arrays.copyOf(times, room);
            values = Arrays.copyOf(values, room);
        }
    }

    private void append(int number, long millis, double value) {
        seriesNumbers[size] = number;
        times[size] = millis;
        values[size++] = value;
    }

    /** By number, in the order of their first samples. A series may have several numbers. */
    public List<Series> series() {
        return Collections.unmodifiableList(series);
    }

    public void replaceSeries(UnaryOperator<Series> change) {
        series.replaceAll(change);
        columns = List.of();
    }

    public int seriesNumber(int index) {
        return seriesNumbers[index];
    }

    public long millis(int index) {
        return times[index];
    }

    public double value(int index) {
        return values[index];
    }

    public long deltaMillis(int index) {
        return index < deltas.length ? deltas[index] : 0;
    }

    @Override
    public Sample get(int index) {
        Objects.checkIndex(index, size);
        return new Sample(series.get(seriesNumber(index)), millis(index), value(index), deltaMillis(index));
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void clear() {
        Arrays.fill(deltas, 0, Math.min(size, deltas.length), 0);
        series.clear();
        columns = List.of();
        size = 0;
    }
}
