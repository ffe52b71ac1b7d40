package dev.headroom.builder.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Windows as rows, oldest first. Each column is one array, since an object for each row would take a third more memory. A value that was
 * never set is NaN.
 */
final class WindowTable {
    private static final int FIRST_ROWS = 16;

    private final int mostRows;
    private final List<float[]> columns = new ArrayList<>();
    private long[] endMillis = {};
    private float[] seconds = {};
    private float[] throughputs = {};
    private int size;

    /** @param mostRows beyond which no room is made in advance */
    WindowTable(int mostRows) {
        this.mostRows = mostRows;
    }

    int size() {
        return size;
    }

    long endMillis(int row) {
        return endMillis[row];
    }

    float seconds(int row) {
        return seconds[row];
    }

    float throughput(int row) {
        return throughputs[row];
    }

    float get(int row, int column) {
        return columns.get(column)[row];
    }

    void set(int row, int column, float value) {
        columns.get(column)[row] = value;
    }

    /** Returns the new row's number. */
    int addRow(long end, float length, float throughput) {
        if (size == endMillis.length) {
            int rows = Math.max(size + 1, Math.min(mostRows, Math.max(FIRST_ROWS, 2 * size)));
            endMillis = Arrays.copyOf(endMillis, rows);
            seconds = Arrays.copyOf(seconds, rows);
            throughputs = Arrays.copyOf(throughputs, rows);
            columns.replaceAll(column -> Arrays.copyOf(column, rows));
        }
        endMillis[size] = end;
        seconds[size] = length;
        throughputs[size] = throughput;
        for (float[] column : columns) {
            column[size] = Float.NaN;
        }
        return size++;
    }

    void removeRows(int first, int count) {
        size -= count;
        System.arraycopy(endMillis, first + count, endMillis, first, size - first);
        System.arraycopy(seconds, first + count, seconds, first, size - first);
        System.arraycopy(throughputs, first + count, throughputs, first, size - first);
        for (float[] column : columns) {
            System.arraycopy(column, first + count, column, first, size - first);
        }
    }

    void addColumn() {
        float[] column = new float[endMillis.length];
        Arrays.fill(column, Float.NaN);
        columns.add(column);
    }

    /** Later columns move up. */
    void removeColumn(int column) {
        columns.remove(column);
    }

    boolean isEmpty(int column) {
        for (int row = 0; row < size; row++) {
            if (!Float.isNaN(get(row, column))) {
                return false;
            }
        }
        return true;
    }

    /** A copy of a column, from a row to the last. */
    double[] columnFrom(int first, int column) {
        float[] values = columns.get(column);
        double[] copy = new double[size - first];
        for (int i = 0; i < copy.length; i++) {
            copy[i] = values[first + i];
        }
        return copy;
    }
}
