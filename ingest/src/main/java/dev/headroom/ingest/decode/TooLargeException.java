package dev.headroom.ingest.decode;

/** A body beyond one of the limits, which is refused whole. */
final class TooLargeException extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooLargeException(String reason) {
        super(reason);
    }
}
