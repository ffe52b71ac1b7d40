package dev.headroom.app.spill;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file of values that are seldom read. It is never synced, and it goes when it is closed or the process ends.
 *
 * <p>Each value has a slot whose size is a power of two. A freed slot is the next to be used for its size, so the file grows only
 * with the values that are held at once.
 */
final class SpillFile implements AutoCloseable {
    record Slot(long offset, int length) {}

    private final Path folder;
    private final Map<Integer, Deque<Slot>> freeBySize = new HashMap<>();
    private @Nullable FileChannel file;
    private long end;

    /** The folder and the file are made when the first value comes. */
    SpillFile(Path folder) {
        this.folder = folder;
    }

    Slot write(byte[] value) throws IOException {
        Slot reused = freeSlots(value.length).poll();
        Slot slot = new Slot(reused == null ? end : reused.offset(), value.length);
        end += reused == null ? size(value.length) : 0;
        try {
            ByteBuffer bytes = ByteBuffer.wrap(value);
            while (bytes.hasRemaining()) {
                file().write(bytes, slot.offset() + bytes.position());
            }
        } catch (IOException e) {
            free(slot);
            throw e;
        }
        return slot;
    }

    byte[] read(Slot slot) throws IOException {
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
        freeBySize.clear();
        if (open != null) {
            open.close();
        }
    }
}
