package dev.headroom.app.streams;

import dev.headroom.app.spill.SpillingMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A Streams store in a {@link SpillingMap}. Like an in-memory store, it is restored from its changelog at every start.
 *
 * <p>A journal is written at every step and read only to resume, so the sorting and compacting of a database would buy nothing.
 */
final class SpillingStore implements KeyValueStore<Bytes, byte[]> {
    record Supplier(String name, Path folder) implements KeyValueBytesStoreSupplier {
        @Override
        public KeyValueStore<Bytes, byte[]> get() {
            return new SpillingStore(name, folder);
        }

        @Override
        public String metricsScope() {
            return "spilling";
        }
    }

    private final String name;
    private final Path folder;
    private final SpillingMap<Bytes> values;
    private final Position position = Position.emptyPosition();
    private volatile boolean open;

    private SpillingStore(String name, Path folder) {
        this.name = name;
        this.folder = folder;
        this.values = new SpillingMap<>(folder);
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
        context.register(root, (key, value) -> put(Bytes.wrap(key), value));
        open = true;
    }

    @Override
    public synchronized void put(Bytes key, byte @Nullable [] value) {
        if (value == null) {
            values.remove(key);
        } else {
            values.put(key, value);
        }
    }

    @Override
    public synchronized byte @Nullable [] get(Bytes key) {
        try {
            return values.get(key);
        } catch (IOException e) {
            // The stage then starts again from its changelog.
            throw new ProcessorStateException("cannot read state back from " + folder, e);
        }
    }

    @Override
    public synchronized byte @Nullable [] putIfAbsent(Bytes key, byte[] value) {
        byte[] present = get(key);
        if (present == null) {
            put(key, value);
        }
        return present;
    }

    @Override
    public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
        entries.forEach(entry -> put(entry.key, entry.value));
    }

    @Override
    public synchronized byte @Nullable [] delete(Bytes key) {
        byte[] present = get(key);
        put(key, null);
        return present;
    }

    @Override
    public synchronized KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
        return copy(values.keys().stream()
                .filter(key -> (from == null || key.compareTo(from) >= 0) && (to == null || key.compareTo(to) <= 0)));
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
        return range(null, null);
    }

    @Override
    public synchronized <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(
            P prefix, S serializer) {
        byte[] start = serializer.serialize(name, prefix);
        return copy(values.keys().tailSet(Bytes.wrap(start)).stream()
                .takeWhile(key -> key.get().length >= start.length
                        && Arrays.equals(key.get(), 0, start.length, start, 0, start.length)));
    }

    private KeyValueIterator<Bytes, byte[]> copy(Stream<Bytes> keys) {
        return new CopiedEntries(keys.map(key -> KeyValue.pair(key, get(key))).toList());
    }

    @Override
    public synchronized long approximateNumEntries() {
        return values.keys().size();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Position getPosition() {
        return position;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public synchronized void close() {
        open = false;
        values.close();
    }
}
