package dev.headroom.app.cli;

/** Tells whether a person is at the other end of the standard streams. */
final class Terminal {
    private Terminal() {}

    @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask; 22 to 24 always say yes.
    static boolean attached() {
        return System.console() != null;
    }
}
