package dev.headroom.ingest.window.batch;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;

/** Writes the binary forms of batches and snapshots. Numbers are zigzag varints, as in protobuf. */
public final class BinaryWriter {
    private ByteBuffer buffer = ByteBuffer.allocate(512);

    public BinaryWriter number(long value) {
        room(10);
        long rest = (value << 1) ^ (value >> 63);
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            buffer.put((byte) (rest | 0x80));
        }
        buffer.put((byte) rest);
        return this;
    }

    public BinaryWriter flag(boolean value) {
        return number(value ? 1 : 0);
    }

    public BinaryWriter fixed(long value) {
        room(Long.BYTES);
        buffer.putLong(value);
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
        buffer.put(value);
        return this;
    }

    public <T> BinaryWriter each(Collection<T> items, BiConsumer<T, BinaryWriter> writer) {
        number(items.size());
        items.forEach(item -> writer.accept(item, this));
        return this;
    }

    int size() {
        return buffer.position();
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), size());
    }

    private void room(int bytes) {
        if (buffer.remaining() < bytes) {
            buffer = ByteBuffer.allocate(2 * (size() + bytes)).put(buffer.flip());
        }
    }
}
