package dev.headroom.ingest.window.series;

/** What the series of one signal have lately done, by which a series that appears or vanishes is judged. */
public final class SignalActivity {
    /** Their total in the last window, or NaN if none reported. */
    public double total = Double.NaN;

    /** When one of them last appeared or restarted. */
    public long churnedAt = SeriesBuffer.NEVER;

    /** When a sample of one of them was last refused for a limit. */
    public long refusedAt = SeriesBuffer.NEVER;

    void churn(long time) {
        churnedAt = Math.max(churnedAt, time);
    }
}
