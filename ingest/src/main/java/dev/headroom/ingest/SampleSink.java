package dev.headroom.ingest;

import dev.headroom.contracts.Rejection;
import java.util.List;

/** Where a source sends what it reads. */
public interface SampleSink {
    /** Takes a group of samples. When this returns they are safe, and the source may move its position on. */
    void accept(List<Sample> samples);

    void reject(Rejection rejection);

    /** A line for the user: progress, or what the source assumed. */
    default void note(String message) {}

    /** A line for the user about a fault that the source is waiting out. */
    default void warn(String message) {
        note(message);
    }
}
