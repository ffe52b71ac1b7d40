package dev.headroom.app.spill;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file of values that are seldom read. It is never synced, and it goes when it is closed or the process ends.
 *
 * <p>Each value has a slot whose size is a power of two. A freed slot is the next to be used for its size, so the file grows only
 * with the values that are held at once. New slots are written many at a time, which costs the kernel a fraction of writing each.
 */
final class SpillFile implements AutoCloseable {
    private static final int TAIL_BYTES = 256 << 10;

    record Slot(long offset, int length) {}

    private final Path folder;
    private final Map<Integer, Deque<Slot>> freeBySize = new HashMap<>();
    private @Nullable FileChannel file;
    private long end;

    /** The slots from here to the end are in {@link #tail}, and not yet in the file. */
    private long written;

    private byte[] tail = new byte[0];

    /** The folder and the file are made when they are first needed. */
    SpillFile(Path folder) {
        this.folder = folder;
    }

    Slot write(byte[] value) throws IOException {
        Slot reused = freeSlots(value.length).peek();
        if (reused == null && end - written + size(value.length) > TAIL_BYTES) {
            writeAt(written, ByteBuffer.wrap(tail, 0, (int) (end - written)));
            written = end;
        }
        Slot slot = new Slot(reused == null ? end : reused.offset(), value.length);
        boolean fitsTail = size(value.length) <= TAIL_BYTES;
        if (slot.offset() >= written && fitsTail) {
            tail = tail.length == 0 ? new byte[TAIL_BYTES] : tail;
            System.arraycopy(value, 0, tail, (int) (slot.offset() - written), value.length);
        } else {
            writeAt(slot.offset(), ByteBuffer.wrap(value));
        }
        if (reused == null) {
            end += size(value.length);
            written = fitsTail ? written : end;
        } else {
            freeSlots(value.length).pop();
        }
        return slot;
    }

    private void writeAt(long offset, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            file().write(bytes, offset + bytes.position());
        }
    }

    byte[] read(Slot slot) throws IOException {
        if (slot.offset() >= written) {
            int start = (int) (slot.offset() - written);
            return Arrays.copyOfRange(tail, start, start + slot.length());
        }
        byte[] value = new byte[slot.length()];
        ByteBuffer bytes = ByteBuffer.wrap(value);
        while (bytes.hasRemaining()) {
            if (file().read(bytes, slot.offset() + bytes.position()) < 0) {
                throw new IOException("the file ends early");
            }
        }
        return value;
    }

    void free(Slot slot) {
        freeSlots(slot.length()).push(slot);
    }

    private Deque<Slot> freeSlots(int length) {
        return freeBySize.computeIfAbsent(size(length), unused -> new ArrayDeque<>());
    }

    private static int size(int length) {
        return Integer.highestOneBit(2 * Math.max(1, length) - 1);
    }

    private FileChannel file() throws IOException {
        if (file == null) {
            file = FileChannel.open(
                    Files.createDirectories(folder).resolve(UUID.randomUUID() + ".spill"),
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        return file;
    }

    /** It is empty afterwards, and can be used again. */
    @Override
    public void close() throws IOException {
        FileChannel open = file;
        file = null;
        end = 0;
        written = 0;
        tail = new byte[0];
        freeBySize.clear();
        if (open != null) {
            open.close();
        }
    }
}
