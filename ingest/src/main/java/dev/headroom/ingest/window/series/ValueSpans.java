package dev.headroom.ingest.window.series;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import java.util.Arrays;

/**
 * The spans of time, in order, over each of which a series had one rate or level, or NaN where that is not known. They lie in one array,
 * since every sample makes one.
 */
public final class ValueSpans {
    private static final int WORDS = 3;

    private static final int SPANS_AT_FIRST_GROWTH = 8;

    /** Between windows, only the span that crosses the last one's end is left. A larger array lives only until {@link #trim}. */
    private final long[] betweenWindows = new long[WORDS];

    private long[] words = betweenWindows;
    private int size;

    public int size() {
        return size;
    }

    public long from(int index) {
        return words[WORDS * index];
    }

    public long to(int index) {
        return words[WORDS * index + 1];
    }

    public double value(int index) {
        return Double.longBitsToDouble(words[WORDS * index + 2]);
    }

    public long overlap(int index, long start, long end) {
        return Math.max(0, Math.min(to(index), end) - Math.max(from(index), start));
    }

    void add(long from, long to, double value) {
        if (WORDS * size == words.length) {
            words = Arrays.copyOf(words, WORDS * Math.max(SPANS_AT_FIRST_GROWTH, 2 * size));
        }
        words[WORDS * size] = from;
        words[WORDS * size + 1] = to;
        words[WORDS * size + 2] = Double.doubleToRawLongBits(value);
        size++;
    }

    /** Lets go of those that end by a time. */
    void forgetUntil(long time) {
        int over = 0;
        while (over < size && to(over) <= time) {
            over++;
        }
        size -= over;
        for (int word = 0; over > 0 && word < WORDS * size; word++) {
            words[word] = words[word + WORDS * over];
        }
    }

    /** Gives up the room that closing a window took. */
    public void trim() {
        if (WORDS * size <= betweenWindows.length) {
            System.arraycopy(words, 0, betweenWindows, 0, WORDS * size);
            words = betweenWindows;
        }
    }

    void write(BinaryWriter out) {
        out.number(size);
        for (int i = 0; i < size; i++) {
            out.number(from(i)).number(to(i) - from(i)).real(value(i));
        }
    }

    void read(BinaryReader in) {
        in.repeat(() -> {
            long from = in.number();
            add(from, from + in.number(), in.real());
        });
    }
}
