package dev.headroom.ingest.window.batch;

import dev.headroom.queueing.document.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Reads what a {@link BinaryWriter} wrote, and throws {@link BadInputException} where that is damaged. */
public final class BinaryReader {
    private final byte[] buffer;
    private int position;

    public BinaryReader(byte[] bytes) {
        buffer = bytes;
    }

    void version(int known) {
        long version = number();
        if (version != known) {
            throw new BadInputException("the record has version " + version + ", but this release reads " + known);
        }
    }

    boolean hasMore() {
        return remaining() > 0;
    }

    public long number() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = buffer[take(1)];
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return (value >>> 1) ^ -(value & 1);
            }
        }
    }

    /** A number from 0 up to, but not including, a bound. */
    public int below(int bound) {
        long value = number();
        if (value < 0 || value >= bound) {
            throw damaged();
        }
        return (int) value;
    }

    <T> T choice(T[] options) {
        return options[below(options.length)];
    }

    public boolean flag() {
        return number() != 0;
    }

    public long fixed() {
        return (long) BinaryWriter.WORDS.get(buffer, take(Long.BYTES));
    }

    public double real() {
        return Double.longBitsToDouble(fixed());
    }

    String text() {
        return new String(bytes(), StandardCharsets.UTF_8);
    }

    public byte[] bytes() {
        int from = take(below(remaining()));
        return Arrays.copyOfRange(buffer, from, position);
    }

    void skipBytes() {
        take(below(remaining()));
    }

    public <T> List<T> each(Function<BinaryReader, T> reader) {
        List<T> items = new ArrayList<>();
        repeat(() -> items.add(reader.apply(this)));
        return items;
    }

    public void repeat(Runnable reader) {
        for (int left = below(remaining()); left > 0; left--) {
            reader.run();
        }
    }

    int remaining() {
        return buffer.length - position;
    }

    /** Moves past some bytes, and returns where they start. */
    private int take(int bytes) {
        if (remaining() < bytes) {
            throw damaged();
        }
        position += bytes;
        return position - bytes;
    }

    public static BadInputException damaged() {
        return new BadInputException("the record is cut short or damaged");
    }
}
