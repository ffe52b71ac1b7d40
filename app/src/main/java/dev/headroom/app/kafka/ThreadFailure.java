package dev.headroom.app.kafka;

/** Passes on what another thread threw, so that a bad input is still reported as one. */
public final class ThreadFailure {
    private ThreadFailure() {}

    /** The cause of a future's exception, to be thrown. An error is thrown at once. */
    public static RuntimeException unwrapped(Exception wrapper) {
        if (wrapper.getCause() instanceof Error error) {
            throw error;
        }
        return wrapper.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(wrapper);
    }
}
