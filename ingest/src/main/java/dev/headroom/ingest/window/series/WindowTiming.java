package dev.headroom.ingest.window.series;

import java.util.Arrays;

/**
 * The time scales of one system, in milliseconds.
 *
 * @param spacing the usual spacing of its samples
 */
public record WindowTiming(long window, long spacing) {
    private static final long[] ROUND_SECONDS = {5, 10, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 21_600, 86_400};
    private static final long MINUTE = 60_000;

    public static final WindowTiming USUAL = new WindowTiming(MINUTE, 15_000);

    /** Four samples to a window, but no more than a minute unless the samples are further apart than that. */
    public static long windowFor(long cadence) {
        double wanted = 0.9 * Math.min(4 * cadence, Math.max(MINUTE, cadence));
        return Arrays.stream(ROUND_SECONDS)
                .map(s -> s * 1000)
                .filter(w -> w >= wanted)
                .findFirst()
                .orElse(86_400_000);
    }

    /** How long a series of some cadence may be silent before windows stop waiting for it. */
    long silenceTimeout(long seriesCadence) {
        return Math.max(2 * window, 5 * seriesCadence);
    }

    public long silenceTimeout() {
        return silenceTimeout(spacing);
    }

    /** The end of the window that holds a moment. Windows include their end and not their start. */
    public long endOf(long time) {
        return -Math.floorDiv(-time, window) * window;
    }
}
