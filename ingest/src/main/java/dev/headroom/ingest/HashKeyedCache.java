package dev.headroom.ingest;

import org.jspecify.annotations.Nullable;

/**
 * A cache of bounded weight whose keys are well-mixed 64-bit hashes. Thread-safe.
 *
 * <p>It is asked once for every sample, so a lookup takes no lock, boxes no key and records no use. When it is full, whole buckets go in
 * turn. That is as good as at random, which suits scrapes: they visit every series in a cycle, and so defeat any rule of recency.
 */
public final class HashKeyedCache<V> {
    private static final int ENTRY_BYTES = 40;

    /** Immutable, so a reader that meets one without the lock sees all of it. */
    private record Entry<V>(
            long key, V value, int weight, @Nullable Entry<V> next) {}

    private final long maxWeight;
    private volatile @Nullable Entry<V>[] buckets = table(1024);
    private long weight;
    private int size;
    private int nextEvicted;

    /** @param maxWeight in bytes */
    public HashKeyedCache(long maxWeight) {
        this.maxWeight = maxWeight;
    }

    public @Nullable V get(long key) {
        @Nullable Entry<V>[] table = buckets;
        for (Entry<V> entry = table[index(key, table)]; entry != null; entry = entry.next()) {
            if (entry.key() == key) {
                return entry.value();
            }
        }
        return null;
    }

    /** A key that is present keeps its value. */
    public synchronized void put(long key, V value, int bytes) {
        if (get(key) != null) {
            return;
        }
        while (size > 0 && weight + bytes + ENTRY_BYTES > maxWeight) {
            evictBucket();
        }
        if (2 * size >= buckets.length) {
            grow();
        }
        link(buckets, key, value, bytes + ENTRY_BYTES);
        weight += bytes + ENTRY_BYTES;
        size++;
    }

    private void evictBucket() {
        @Nullable Entry<V>[] table = buckets;
        nextEvicted = (nextEvicted + 1) % table.length;
        for (Entry<V> entry = table[nextEvicted]; entry != null; entry = entry.next()) {
            weight -= entry.weight();
            size--;
        }
        table[nextEvicted] = null;
    }

    private void grow() {
        @Nullable Entry<V>[] larger = table(2 * buckets.length);
        for (Entry<V> first : buckets) {
            for (Entry<V> entry = first; entry != null; entry = entry.next()) {
                link(larger, entry.key(), entry.value(), entry.weight());
            }
        }
        buckets = larger;
    }

    private void link(@Nullable Entry<V>[] table, long key, V value, int bytes) {
        table[index(key, table)] = new Entry<>(key, value, bytes, table[index(key, table)]);
    }

    private int index(long key, @Nullable Entry<V>[] table) {
        return (int) key & (table.length - 1);
    }

    @SuppressWarnings("unchecked") // Java cannot create an array of a generic type.
    private @Nullable Entry<V>[] table(int length) {
        return (Entry<V>[]) new Entry<?>[length];
    }
}
