package dev.headroom.app.streams;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The inputs of a task that wait behind a slow step, in its Streams store. Their offsets are committed with them, so this
 * is their only copy. Each entry is a format version, the system, the place and the value, under a rising number.
 */
final class InputBacklog {
    private static final byte VERSION = 1;
    private static final String PREFIX = "waiting/";

    private final KeyValueStore<String, byte[]> store;
    private long next;

    InputBacklog(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    /** Reads what is stored, by number, and stands ready to add to it. */
    SortedMap<Long, StageInput> open() {
        SortedMap<Long, StageInput> waiting = new TreeMap<>();
        try (StringSerializer text = new StringSerializer();
                KeyValueIterator<String, byte[]> entries = store.prefixScan(PREFIX, text)) {
            entries.forEachRemaining(
                    entry -> waiting.put(Long.valueOf(entry.key.substring(PREFIX.length())), read(entry.value)));
        }
        next = waiting.isEmpty() ? 0 : waiting.lastKey() + 1;
        return waiting;
    }

    /** Stores an input, and returns its number. */
    long add(StageInput input) {
        byte[] system = input.system().getBytes(StandardCharsets.UTF_8);
        byte[] place = input.place().getBytes(StandardCharsets.UTF_8);
        store.put(
                PREFIX + next,
                ByteBuffer.allocate(1 + 3 * Integer.BYTES + system.length + place.length + input.value().length)
                        .put(VERSION)
                        .putInt(system.length)
                        .put(system)
                        .putInt(place.length)
                        .put(place)
                        .putInt(input.value().length)
                        .put(input.value())
                        .array());
        return next++;
    }

    void remove(long number) {
        store.delete(PREFIX + number);
    }

    private static StageInput read(byte[] stored) {
        ByteBuffer entry = ByteBuffer.wrap(stored);
        if (entry.get() != VERSION) {
            throw new IllegalStateException(
                    "a waiting input has format " + stored[0] + ", which needs a later release");
        }
        return new StageInput(
                new String(field(entry), StandardCharsets.UTF_8),
                new String(field(entry), StandardCharsets.UTF_8),
                field(entry));
    }

    private static byte[] field(ByteBuffer entry) {
        byte[] bytes = new byte[entry.getInt()];
        entry.get(bytes);
        return bytes;
    }
}
