package dev.headroom.queueing.model;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map of a few parts, in their order. It takes a fifth of a linked map's memory and less time to make, and a fleet makes
 * hundreds for each window.
 */
final class FewNamed<T> extends AbstractMap<String, T> {
    /** Beyond this, looking through the names costs more than a hash table. */
    static final int MOST = 32;

    /** Shared between maps, and never changed. */
    final String[] names;

    private final List<T> parts;

    /** @param parts immutable, and in the order of the names */
    FewNamed(String[] names, List<T> parts) {
        this.names = names;
        this.parts = parts;
    }

    /** Takes both arrays over. */
    static <T> FewNamed<T> of(String[] names, Object[] parts) {
        for (Object part : parts) {
            Objects.requireNonNull(part);
        }
        return new FewNamed<>(names, new PartList<>(parts));
    }

    /** Unlike {@link List#of}, it does not copy its array. */
    private static final class PartList<T> extends AbstractList<T> implements RandomAccess {
        private final Object[] parts;

        PartList(Object[] parts) {
            this.parts = parts;
        }

        @Override
        @SuppressWarnings("unchecked") // Java cannot create an array of a generic type.
        public T get(int index) {
            return (T) parts[index];
        }

        @Override
        public int size() {
            return parts.length;
        }
    }

    @Override
    public int size() {
        return names.length;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Names mostly are the very same string, which is found without reading any.
    public @Nullable T get(@Nullable Object name) {
        for (int i = 0; i < names.length; i++) {
            if (names[i] == name) {
                return parts.get(i);
            }
        }
        int hash = name == null ? 0 : name.hashCode();
        for (int i = 0; i < names.length; i++) {
            if (names[i].hashCode() == hash && names[i].equals(name)) {
                return parts.get(i);
            }
        }
        return null;
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return get(name) != null;
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super T> action) {
        for (int i = 0; i < names.length; i++) {
            action.accept(names[i], parts.get(i));
        }
    }

    @Override
    public Set<String> keySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<String> iterator() {
                return Arrays.asList(names).iterator();
            }

            @Override
            public boolean contains(@Nullable Object name) {
                return containsKey(name);
            }

            @Override
            public int size() {
                return names.length;
            }
        };
    }

    @Override
    public Collection<T> values() {
        return parts;
    }

    @Override
    public Set<Entry<String, T>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Entry<String, T>> iterator() {
                return new Iterator<>() {
                    private int at;

                    @Override
                    public boolean hasNext() {
                        return at < names.length;
                    }

                    @Override
                    public Entry<String, T> next() {
                        if (!hasNext()) {
                            throw new NoSuchElementException();
                        }
                        return Map.entry(names[at], parts.get(at++));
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
