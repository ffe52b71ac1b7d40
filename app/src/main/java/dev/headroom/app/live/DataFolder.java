package dev.headroom.app.live;

import dev.headroom.contracts.Json;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.UUID;
import java.util.stream.Stream;

/** The folder that one instance keeps its data in, locked against a second one. */
public final class DataFolder implements AutoCloseable {
    private static final int VERSION = 1;
    private static final String BROKER = "kafka";

    /** The instance's name stays across restarts, so it takes its own place in each consumer group without a wait. */
    record Identity(int version, String instance) {}

    private final Path root;
    private final FileChannel lock;
    private final String instance;

    private DataFolder(Path root, FileChannel lock, String instance) {
        this.root = root;
        this.lock = lock;
        this.instance = instance;
    }

    public static DataFolder open(Path root) throws IOException {
        FileChannel lock;
        try {
            Files.createDirectories(root);
            lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new BadInputException(
                    root + ": cannot be the data folder: " + (Files.isRegularFile(root) ? "it is a file." : e));
        }
        try {
            if (!acquire(lock)) {
                throw new BadInputException(
                        root + ": another Headroom is using this folder. Stop it, or choose another --data-dir.");
            }
            return new DataFolder(
                    root, lock, identity(root.resolve("instance.json")).instance());
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    /** Whether an embedded broker has kept its data in a folder. */
    public static boolean hasBroker(Path root) {
        return Files.isDirectory(root.resolve(BROKER));
    }

    /** Deletes the temporary folder of a demo or benchmark, with all that it holds. */
    public static void delete(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    private static boolean acquire(FileChannel lock) throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private static Identity identity(Path file) throws IOException {
        if (!Files.exists(file) || Files.size(file) == 0) {
            Files.write(file, Json.write(new Identity(VERSION, UUID.randomUUID().toString())));
        }
        Identity identity = Json.read(Files.readAllBytes(file), Identity.class);
        if (identity.version() > VERSION) {
            throw new BadInputException(
                    file + ": this folder has format " + identity.version() + ", which needs a later release.");
        }
        return identity;
    }

    public String instance() {
        return instance;
    }

    Path broker() {
        return root.resolve(BROKER);
    }

    Path streams() {
        return root.resolve("streams");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
