package dev.headroom.ingest;

/**
 * A series' value at a moment. NaN is no measurement.
 *
 * @param millis since the epoch
 * @param deltaMillis 0 for an ordinary sample; otherwise the value is what a counter gained in so long a time, and
 *     {@link #SINCE_PREVIOUS} where the sender does not say how long
 */
public record Sample(Series series, long millis, double value, long deltaMillis) {
    public static final long SINCE_PREVIOUS = -1;
    private static final long STALE_BITS = 0x7ff0000000000002L;
    private static final long QUIET_BIT = 0x0008000000000000L;

    /** Prometheus's marker for a series that has ended. */
    public static final double STALE = Double.longBitsToDouble(STALE_BITS);

    public Sample(Series series, long millis, double value) {
        this(series, millis, value, 0);
    }

    /** Some processors set a NaN's quiet bit when they copy it, so that bit is passed over. */
    public static boolean isStale(double value) {
        return (Double.doubleToRawLongBits(value) & ~QUIET_BIT) == STALE_BITS;
    }
}
