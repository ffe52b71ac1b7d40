package dev.headroom.ingest.window.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A list of {@link DataPoint}s in arrays of numbers, since an object for each would take twice the memory and be slower to reach. */
public final class DataPoints {
    private static final int WORDS = 2;

    /** Each point's time and value. */
    private long[] words;

    /** Null until a point has one, which only those of a delta sum do. */
    private long @Nullable [] deltas;

    private int size;

    public DataPoints(int expected) {
        words = new long[WORDS * expected];
    }

    public int size() {
        return size;
    }

    public long time(int index) {
        return words[WORDS * index];
    }

    public double value(int index) {
        return Double.longBitsToDouble(words[WORDS * index + 1]);
    }

    public long deltaMillis(int index) {
        return deltas == null ? 0 : deltas[index];
    }

    public DataPoint get(int index) {
        return new DataPoint(time(index), value(index), deltaMillis(index));
    }

    public void insert(int index, long time, double value, long deltaMillis) {
        if (WORDS * size == words.length) {
            words = Arrays.copyOf(words, WORDS * (size + 1 + size / 2));
        }
        int at = WORDS * index;
        if (index < size) {
            System.arraycopy(words, at, words, at + WORDS, WORDS * size - at);
        }
        words[at] = time;
        words[at + 1] = Double.doubleToRawLongBits(value);
        if (deltas != null || deltaMillis != 0) {
            insertDelta(index, deltaMillis);
        }
        size++;
    }

    private void insertDelta(int index, long deltaMillis) {
        int room = words.length / WORDS;
        if (deltas == null || deltas.length < room) {
            deltas = deltas == null ? new long[room] : Arrays.copyOf(deltas, room);
        }
        System.arraycopy(deltas, index, deltas, index + 1, size - index);
        deltas[index] = deltaMillis;
    }

    public void removeFirst(int count) {
        size -= count;
        System.arraycopy(words, WORDS * count, words, 0, WORDS * size);
        if (deltas != null) {
            System.arraycopy(deltas, count, deltas, 0, size);
        }
    }

    public void write(BinaryWriter out) {
        out.number(size);
        for (int i = 0; i < size; i++) {
            get(i).write(out);
        }
    }

    public void read(BinaryReader in) {
        in.repeat(() -> {
            DataPoint point = DataPoint.read(in);
            insert(size, point.time(), point.value(), point.deltaMillis());
        });
    }
}
