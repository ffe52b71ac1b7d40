package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;

/** Immutable maps from names to parts that keep the order in which the parts were written. */
@Internal
public final class Named {
    private Named() {}

    public static <T> Map<String, T> copy(Map<String, T> parts) {
        if (parts instanceof FewNamed) {
            return parts;
        }
        if (parts.size() > FewNamed.MOST) {
            return Collections.unmodifiableMap(new LinkedHashMap<>(parts));
        }
        return parts.isEmpty()
                ? Map.of()
                : FewNamed.of(names(parts), parts.values().toArray());
    }

    /** A copy that holds its numbers unboxed. */
    public static Map<String, Double> numbers(Map<String, Double> values) {
        return values.isEmpty() || values.size() > FewNamed.MOST
                ? copy(values)
                : new FewNamed<>(names(values), NumberList.copyOf(List.copyOf(values.values())));
    }

    /**
     * Those of some numbers whose places pass a test.
     *
     * @param names one for each number. The result may share the array, so it must never change
     */
    public static Map<String, Double> numbers(String[] names, double[] values, IntPredicate kept) {
        int leading = 0;
        while (leading < names.length && kept.test(leading)) {
            leading++;
        }
        if (leading == names.length && leading > 0 && leading <= FewNamed.MOST) {
            return new FewNamed<>(names, NumberList.of(values.clone()));
        }
        Builder<Double> some = new Builder<>(names.length);
        for (int i = 0; i < names.length; i++) {
            if (kept.test(i)) {
                some.add(names[i], values[i]);
            }
        }
        return some.build();
    }

    /** A copy of a table that is kept long and seldom read. It takes a quarter of the memory that a map for each row does. */
    public static Map<String, Map<String, Double>> table(Map<String, Map<String, Double>> rows) {
        if (rows.size() > FewNamed.MOST || rows.values().stream().anyMatch(row -> row.size() > FewNamed.MOST)) {
            return mapped(rows, (name, row) -> numbers(row));
        }
        return new FewNamed<>(names(rows), new NumberRows(rows.values()));
    }

    private static String[] names(Map<String, ?> parts) {
        return parts instanceof FewNamed<?> few ? few.names : parts.keySet().toArray(new String[0]);
    }

    /** The same names, each with what a function makes of the name and its part. */
    public static <T, R> Map<String, R> mapped(Map<String, T> parts, BiFunction<String, T, R> change) {
        Builder<R> changed = new Builder<>(parts.size());
        parts.forEach((name, part) -> changed.add(name, change.apply(name, part)));
        return changed.build();
    }

    /** Makes such a map without a hash table on the way. */
    public static final class Builder<T> {
        private final String[] names;
        private final Object[] parts;
        private int size;

        /** @param most parts that may be added */
        public Builder(int most) {
            names = new String[most];
            parts = new Object[most];
        }

        /** The name must be a new one. */
        public void add(String name, T part) {
            names[size] = name;
            parts[size++] = part;
        }

        public Map<String, T> build() {
            if (size == 0) {
                return Map.of();
            }
            Map<String, T> all = size == names.length
                    ? FewNamed.of(names, parts)
                    : FewNamed.of(Arrays.copyOf(names, size), Arrays.copyOf(parts, size));
            return size <= FewNamed.MOST ? all : Collections.unmodifiableMap(new LinkedHashMap<>(all));
        }
    }

    /** Throws {@link IllegalArgumentException} if no part has the name. */
    public static <T> T get(Map<String, T> parts, String name) {
        T part = parts.get(name);
        if (part == null) {
            throw new IllegalArgumentException(
                    "There is no \"" + name + "\". " + SpellingSuggestions.hint(name, parts.keySet()));
        }
        return part;
    }

    public static <T> Map<String, T> with(Map<String, T> parts, String name, T part) {
        Map<String, T> changed = new LinkedHashMap<>(parts);
        changed.put(name, part);
        return Collections.unmodifiableMap(changed);
    }
}
