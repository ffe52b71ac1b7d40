package dev.headroom.app.spill;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A sorted map whose keys are in memory and whose values are in a {@link SpillFile}. A value that the disk does not take stays in memory.
 * It is not thread-safe.
 */
public final class SpillingMap<K extends Comparable<K>> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SpillingMap.class);

    /** A smaller value would save less memory than a write costs. */
    private static final int WORTH_SPILLING_BYTES = 1024;

    private sealed interface Value {}

    private record InMemory(byte[] bytes) implements Value {}

    private record Spilled(SpillFile.Slot slot) implements Value {}

    private final Path folder;
    private final SpillFile file;
    private final NavigableMap<K, Value> values = new TreeMap<>();
    private boolean warned;

    public SpillingMap(Path folder) {
        this.folder = folder;
        this.file = new SpillFile(folder);
    }

    public void put(K key, byte[] value) {
        remove(key);
        values.put(key, value.length < WORTH_SPILLING_BYTES ? new InMemory(value) : spill(value));
    }

    public void remove(K key) {
        if (values.remove(key) instanceof Spilled earlier) {
            file.free(earlier.slot());
        }
    }

    private Value spill(byte[] value) {
        try {
            return new Spilled(file.write(value));
        } catch (IOException e) {
            if (!warned && !Thread.currentThread().isInterrupted()) {
                warned = true;
                LOG.warn("Cannot write to {}, so more state is held in memory: {}", folder, e.toString());
            }
            return new InMemory(value);
        }
    }

    /** Throws {@link IOException} if the file does not give the value back. */
    public byte @Nullable [] get(K key) throws IOException {
        Value value = values.get(key);
        if (value instanceof Spilled spilled) {
            return file.read(spilled.slot());
        }
        return value instanceof InMemory held ? held.bytes() : null;
    }

    /** A view that follows later changes. */
    public NavigableSet<K> keys() {
        return Collections.unmodifiableNavigableSet(values.navigableKeySet());
    }

    /** It is empty afterwards, and can be used again. */
    @Override
    public void close() {
        values.clear();
        try {
            file.close();
        } catch (IOException e) {
            LOG.debug("A temporary file in {} could not be closed.", folder, e);
        }
    }
}
