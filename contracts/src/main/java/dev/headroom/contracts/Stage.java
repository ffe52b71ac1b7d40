package dev.headroom.contracts;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stage's logic for one system: deterministic, driven by event time, and free of Kafka and of clocks.
 *
 * <p>A stage resumed from a snapshot gives the same outputs, byte for byte, as the one that took it.
 */
public interface Stage<I, O> {
    /** Takes the system's next input and returns what follows from it, in order. */
    List<O> accept(I input);

    /** Takes an input whose outputs were given before. Later outputs are the same as after {@link #accept}. */
    default void replay(I input) {
        accept(input);
    }

    /** Whether a snapshot must follow the last input, so that it is never replayed. */
    default boolean needsSnapshot() {
        return false;
    }

    /** All that the stage remembers, in a stored format that carries a version. Bounded in size. */
    byte[] snapshot();

    /** Starts a system's stage afresh, or resumes it from a snapshot. */
    @FunctionalInterface
    interface Factory<I, O> {
        Stage<I, O> resume(String system, byte @Nullable [] snapshot);
    }
}
