package dev.headroom.contracts;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Named;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from a few names to numbers, in their order. It takes a quarter of the memory of a linked map, which matters where
 * every system of a fleet remembers hundreds of them.
 */
@Internal
public final class NamedValues extends AbstractMap<String, Double> {
    /** Beyond this, looking through the names costs more than the memory is worth. */
    private static final int MOST = 64;

    private final String[] names;
    private final double[] values;

    private NamedValues(Map<String, Double> source) {
        names = source.keySet().toArray(new String[0]);
        values = new double[names.length];
        int at = 0;
        for (double value : source.values()) {
            values[at++] = value;
        }
    }

    public static Map<String, Double> copyOf(Map<String, Double> source) {
        if (source instanceof NamedValues) {
            return source;
        }
        return source.isEmpty() || source.size() > MOST ? Named.copy(source) : new NamedValues(source);
    }

    @Override
    public @Nullable Double get(@Nullable Object name) {
        int at = Arrays.asList(names).indexOf(name);
        return at < 0 ? null : values[at];
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return get(name) != null;
    }

    @Override
    public Set<Entry<String, Double>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Entry<String, Double>> iterator() {
                return new Iterator<>() {
                    private int at;

                    @Override
                    public boolean hasNext() {
                        return at < names.length;
                    }

                    @Override
                    public Entry<String, Double> next() {
                        if (!hasNext()) {
                            throw new NoSuchElementException();
                        }
                        return Map.entry(names[at], values[at++]);
                    }
                };
            }

            @Override
            public int size() {
                return names.length;
            }
        };
    }
}
