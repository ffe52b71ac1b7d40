package dev.headroom.ingest.window.batch;

import java.util.Arrays;

/** A list of {@link DataPoint}s in one array, since an object for each would take twice the memory and be slower to reach. */
public final class DataPoints {
    private static final int WORDS = 3;

    private long[] words;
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
        return words[WORDS * index + 2];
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
        words[at + 2] = deltaMillis;
        size++;
    }

    public void removeFirst(int count) {
        size -= count;
        System.arraycopy(words, WORDS * count, words, 0, WORDS * size);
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
