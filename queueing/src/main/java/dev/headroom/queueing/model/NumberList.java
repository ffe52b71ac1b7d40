package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An immutable list of numbers in one array. It takes under a third of the memory of boxed ones, and a fleet holds millions. */
@Internal
public final class NumberList extends AbstractList<Double> implements RandomAccess {
    private final double[] values;

    private NumberList(double[] values) {
        this.values = values;
    }

    /** Takes the array over. */
    static List<Double> of(double[] values) {
        return new NumberList(values);
    }

    public static List<Double> copyOf(List<Double> source) {
        if (source instanceof NumberList || source.isEmpty()) {
            return source;
        }
        double[] values = new double[source.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = source.get(i);
        }
        return of(values);
    }

    @Override
    public Double get(int index) {
        return values[index];
    }

    @Override
    public int size() {
        return values.length;
    }
}
