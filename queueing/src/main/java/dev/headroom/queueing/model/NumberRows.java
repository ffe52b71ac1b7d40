package dev.headroom.queueing.model;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.RandomAccess;

/** An immutable list of small maps of numbers, whose numbers lie in one array. A map is made when it is asked for. */
final class NumberRows extends AbstractList<Map<String, Double>> implements RandomAccess {
    /** By row. One that has the names of the row before it shares their array. */
    private final String[][] names;

    private final double[] values;

    NumberRows(Collection<Map<String, Double>> rows) {
        names = new String[rows.size()][];
        values = new double[rows.stream().mapToInt(Map::size).sum()];
        int index = 0;
        int at = 0;
        for (Map<String, Double> row : rows) {
            String[] own = row.keySet().toArray(new String[0]);
            names[index] = index > 0 && Arrays.equals(own, names[index - 1]) ? names[index - 1] : own;
            index++;
            for (double value : row.values()) {
                values[at++] = value;
            }
        }
    }

    @Override
    public Map<String, Double> get(int index) {
        int from = 0;
        for (int row = 0; row < index; row++) {
            from += names[row].length;
        }
        return new FewNamed<>(
                names[index], NumberList.of(Arrays.copyOfRange(values, from, from + names[index].length)));
    }

    @Override
    public int size() {
        return names.length;
    }
}
