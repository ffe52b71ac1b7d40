package dev.headroom.contracts;

import dev.headroom.queueing.document.BadInputException;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * The versions of one stage's snapshot, and how each is read. A snapshot of an older version is migrated as it is read.
 * One of a newer version is refused, and stays as it is for the release that wrote it.
 *
 * @param stage what a message calls the stage
 * @param versionOf finds the version in a snapshot of any version
 * @param readers one for each version, from 1 to the one that this release writes
 */
public record SnapshotFormat<T>(String stage, ToLongFunction<byte[]> versionOf, List<Function<byte[], T>> readers) {
    private record Header(int version) {}

    /** For snapshots that are JSON objects with a {@code version}. */
    public static <T> SnapshotFormat<T> json(String stage, List<Function<byte[], T>> readers) {
        return new SnapshotFormat<>(
                stage, snapshot -> Json.read(snapshot, Header.class).version(), readers);
    }

    /** The version that this release writes. */
    public int version() {
        return readers.size();
    }

    /** Throws {@link BadInputException} for a snapshot that is damaged or too new. */
    public T read(String system, byte[] snapshot) {
        long found = versionOf.applyAsLong(snapshot);
        if (found < 1 || found > version()) {
            throw new BadInputException("the " + stage + " state of " + system + " has version " + found
                    + ", and this release reads up to version " + version() + ". Run the release that wrote it.");
        }
        return readers.get((int) found - 1).apply(snapshot);
    }
}
