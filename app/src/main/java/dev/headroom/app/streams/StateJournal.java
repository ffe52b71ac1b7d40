package dev.headroom.app.streams;

import dev.headroom.app.kafka.Compression;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One stage's state for one key, in a Streams store: a snapshot, and the inputs taken since.
 *
 * <p>Stages are deterministic, so replaying those inputs restores the state exactly, and a large state need not be
 * written for every record. Each entry is a format version, the snapshot's generation, a count and its bytes.
 * An input of an older generation is simply stale, which saves deleting it.
 */
final class StateJournal {
    /** An input is compressed from version 2 on, which keeps the store's file and its changelog small. */
    private static final byte VERSION = 2;

    private static final int HEADER_BYTES = 1 + Long.BYTES + Integer.BYTES;
    static final int CHUNK_BYTES = 512 << 10;

    /** A small snapshot is taken often, and packing it would cost about as much as the work on its inputs. */
    private static final int WORTH_PACKING_BYTES = 32 << 10;

    private record Entry(byte version, long generation, int count, byte[] bytes) {
        Entry(long generation, int count, byte[] bytes) {
            this(VERSION, generation, count, bytes);
        }
    }

    /** What to resume a stage from. */
    record Contents(byte @Nullable [] snapshot, List<byte[]> inputs) {
        static final Contents EMPTY = new Contents(null, List.of());
    }

    private final KeyValueStore<String, byte[]> store;
    private final String key;
    private long generation;
    private int chunks;
    private int inputs;

    StateJournal(KeyValueStore<String, byte[]> store, String key) {
        this.store = store;
        this.key = key;
    }

    /** Reads what is stored, and stands ready to append to it. */
    Contents open() {
        Entry first = get("snapshot", 0);
        if (first == null) {
            return Contents.EMPTY;
        }
        generation = first.generation();
        chunks = first.count();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (int i = 0; i < chunks; i++) {
            packed.writeBytes(Objects.requireNonNull(get("snapshot", i), "a part of the snapshot is missing")
                    .bytes());
        }
        byte[] snapshot = inflate(packed.toByteArray());
        List<byte[]> since = new ArrayList<>();

        for (Entry input = get("input", 0);
                input != null && input.generation() == generation;
                input = get("input", since.size())) {
            since.add(input.version() == 1 ? input.bytes() : Compression.uncompress(input.bytes()));
        }
        inputs = since.size();
        return new Contents(snapshot, since);
    }

    void append(byte[] input) {
        put("input", inputs++, new Entry(generation, 1, Compression.compress(input)));
    }

    void restart(byte[] snapshot) {
        byte[] packed = deflate(snapshot);
        int needed = (packed.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
        generation++;
        for (int i = 0; i < needed; i++) {
            int end = Math.min(packed.length, (i + 1) * CHUNK_BYTES);
            put("snapshot", i, new Entry(generation, needed, Arrays.copyOfRange(packed, i * CHUNK_BYTES, end)));
        }
        for (int i = needed; i < chunks; i++) {
            store.delete(name("snapshot", i));
        }
        chunks = needed;
        inputs = 0;
    }

    private @Nullable Entry get(String kind, int index) {
        byte[] stored = store.get(name(kind, index));
        if (stored == null) {
            return null;
        }
        ByteBuffer header = ByteBuffer.wrap(stored);
        byte version = header.get();
        if (version < 1 || version > VERSION) {
            throw new IllegalStateException("its state has format " + stored[0] + ", which needs a later release");
        }
        return new Entry(
                version, header.getLong(), header.getInt(), Arrays.copyOfRange(stored, HEADER_BYTES, stored.length));
    }

    private void put(String kind, int index, Entry entry) {
        store.put(
                name(kind, index),
                ByteBuffer.allocate(HEADER_BYTES + entry.bytes().length)
                        .put(entry.version())
                        .putLong(entry.generation())
                        .putInt(entry.count())
                        .put(entry.bytes())
                        .array());
    }

    private String name(String kind, int index) {
        return kind + "/" + index + "/" + key;
    }

    private static byte[] deflate(byte[] plain) {
        Deflater deflater =
                new Deflater(plain.length < WORTH_PACKING_BYTES ? Deflater.NO_COMPRESSION : Deflater.BEST_SPEED);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed, deflater, 8192)) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return packed.toByteArray();
    }

    private static byte[] inflate(byte[] packed) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
