package dev.headroom.ingest.window;

/** What the series of one signal have lately done, by which a series that appears or vanishes is judged. */
final class SignalMemory {
    /** Their total in the last window, or NaN if none reported. */
    double total = Double.NaN;

    /** When one of them last appeared or restarted. */
    long churnedAt = Track.NEVER;

    /** When a sample of one of them was last refused for a limit. */
    long refusedAt = Track.NEVER;

    void churn(long time) {
        churnedAt = Math.max(churnedAt, time);
    }
}
