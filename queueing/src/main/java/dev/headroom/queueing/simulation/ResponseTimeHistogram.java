package dev.headroom.queueing.simulation;

import java.util.Arrays;

/** A histogram whose buckets are at most 1.6% wide, from a nanosecond to centuries. */
final class ResponseTimeHistogram {
    private static final int DROPPED_BITS = 52 - 6;
    private static final long FIRST = Double.doubleToRawLongBits(0x1p-30) >>> DROPPED_BITS;

    private final long[] counts = new long[64 << 6];
    private long total;

    void add(double seconds) {
        long bucket = (Double.doubleToRawLongBits(seconds) >>> DROPPED_BITS) - FIRST;
        counts[(int) Math.max(0, Math.min(counts.length - 1, bucket))]++;
        total++;
    }

    void clear() {
        Arrays.fill(counts, 0);
        total = 0;
    }

    /** The time within which {@code share} of the requests ended; 0 when there were none. */
    double percentile(double share) {
        double wanted = share * total;
        for (int bucket = 0; bucket < counts.length; bucket++) {
            if (counts[bucket] > 0 && wanted <= counts[bucket]) {
                return bucket == 0 ? 0 : start(bucket) + (start(bucket + 1) - start(bucket)) * wanted / counts[bucket];
            }
            wanted -= counts[bucket];
        }
        return 0;
    }

    private static double start(int bucket) {
        return Double.longBitsToDouble((FIRST + bucket) << DROPPED_BITS);
    }
}
