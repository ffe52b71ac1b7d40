package dev.headroom.ingest.window.batch;

import dev.headroom.queueing.document.BadInputException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads what a {@link BinaryWriter} wrote, and throws {@link BadInputException} where that is damaged. */
public final class BinaryReader {
    private final ByteBuffer buffer;

    public BinaryReader(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes);
    }

    void version(int known) {
        long version = number();
        if (version != known) {
            throw new BadInputException("the record has version " + version + ", but this release reads " + known);
        }
    }

    boolean hasMore() {
        return buffer.hasRemaining();
    }

    public long number() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = with(1).get();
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
        return with(Long.BYTES).getLong();
    }

    public double real() {
        return with(Long.BYTES).getDouble();
    }

    String text() {
        return new String(bytes(), StandardCharsets.UTF_8);
    }

    public byte[] bytes() {
        byte[] bytes = new byte[below(buffer.remaining())];
        with(bytes.length).get(bytes);
        return bytes;
    }

    void skipBytes() {
        int length = below(buffer.remaining());
        with(length).position(buffer.position() + length);
    }

    public <T> List<T> each(Function<BinaryReader, T> reader) {
        List<T> items = new ArrayList<>();
        repeat(() -> items.add(reader.apply(this)));
        return items;
    }

    public void repeat(Runnable reader) {
        for (int left = below(buffer.remaining()); left > 0; left--) {
            reader.run();
        }
    }

    private ByteBuffer with(int bytes) {
        if (buffer.remaining() < bytes) {
            throw damaged();
        }
        return buffer;
    }

    public static BadInputException damaged() {
        return new BadInputException("the record is cut short or damaged");
    }
}
