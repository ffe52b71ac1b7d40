package dev.headroom.ingest.history;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** The streams and temporary files of one reading, which are closed and deleted together. */
final class TemporaryResources implements Closeable {
    private final Deque<Closeable> open = new ArrayDeque<>();
    private int samplesInMemory;

    <T extends Closeable> T own(T resource) {
        open.push(resource);
        return resource;
    }

    Path file() throws IOException {
        Path file = Files.createTempFile("headroom-", ".samples");
        file.toFile().deleteOnExit();
        open.push(() -> Files.deleteIfExists(file));
        return file;
    }

    /** Whether so many more sorted samples may stay in memory, within a budget for all files. */
    boolean reserve(int samples, int budget) {
        boolean fits = samplesInMemory + samples <= budget;
        samplesInMemory += fits ? samples : 0;
        return fits;
    }

    @Override
    public void close() throws IOException {
        while (!open.isEmpty()) {
            open.pop().close();
        }
    }
}
