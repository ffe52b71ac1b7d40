package dev.headroom.app.streams;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;

/** Some of a store's entries, which later writes to the store do not change. */
final class CopiedEntries implements KeyValueIterator<Bytes, byte[]> {
    private final Deque<KeyValue<Bytes, byte[]>> entries;

    CopiedEntries(List<KeyValue<Bytes, byte[]>> entries) {
        this.entries = new ArrayDeque<>(entries);
    }

    @Override
    public boolean hasNext() {
        return !entries.isEmpty();
    }

    @Override
    public KeyValue<Bytes, byte[]> next() {
        return entries.removeFirst();
    }

    @Override
    public Bytes peekNextKey() {
        return entries.getFirst().key;
    }

    @Override
    public void close() {
        entries.clear();
    }
}
