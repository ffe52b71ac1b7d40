package dev.headroom.ingest.window.batch;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;

/** Writes the binary forms of batches and snapshots. Numbers are zigzag varints, as in protobuf. */
public final class BinaryWriter {
    static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private byte[] buffer = new byte[512];
    private int size;

    public BinaryWriter number(long value) {
        room(10);
        long rest = (value << 1) ^ (value >> 63);
        byte[] bytes = buffer;
        int at = size;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            bytes[at++] = (byte) (rest | 0x80);
        }
        bytes[at] = (byte) rest;
        size = at + 1;
        return this;
    }

    public BinaryWriter flag(boolean value) {
        return number(value ? 1 : 0);
    }

    public BinaryWriter fixed(long value) {
        room(Long.BYTES);
        WORDS.set(buffer, size, value);
        size += Long.BYTES;
        return this;
    }

    public BinaryWriter real(double value) {
        return fixed(Double.doubleToRawLongBits(value));
    }

    BinaryWriter text(String value) {
        return bytes(value.getBytes(StandardCharsets.UTF_8));
    }

    public BinaryWriter bytes(byte[] value) {
        number(value.length).room(value.length);
        System.arraycopy(value, 0, buffer, size, value.length);
        size += value.length;
        return this;
    }

    /** Turns all that was written from a position on into one value, as {@link #bytes} would have written it. */
    void prefixLength(int from) {
        byte[] value = Arrays.copyOfRange(buffer, from, size);
        size = from;
        bytes(value);
    }

    public <T> BinaryWriter each(Collection<T> items, BiConsumer<T, BinaryWriter> writer) {
        number(items.size());
        items.forEach(item -> writer.accept(item, this));
        return this;
    }

    int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, size);
    }

    /** Makes room for so many more bytes. */
    void room(int bytes) {
        if (buffer.length - size < bytes) {
            buffer = Arrays.copyOf(buffer, Math.max(2 * size, size + bytes));
        }
    }
}
