package dev.headroom.ingest.window.filter;

import java.util.List;
import java.util.OptionalLong;

/**
 * Which heartbeats one system needs. They would outnumber a large fleet's batches of samples, and tell nothing while those come. So the
 * first after any samples is withheld, and is sent late, with its own time, only if the system then stays silent. Thread-safe.
 */
final class HeartbeatSchedule {
    /** More than the usual time between scrapes, and less than the silence that windowing overlooks anyway. */
    private static final long WITHHELD_MILLIS = 20_000;

    private volatile boolean heard;
    private OptionalLong withheld = OptionalLong.empty();

    void samplesCame() {
        heard = true;
    }

    /** The times of the heartbeats to send now. */
    synchronized List<Long> due(long now) {
        if (heard) {
            heard = false;
            withheld = OptionalLong.of(now);
        }
        if (withheld.isEmpty()) {
            return List.of(now);
        }
        long first = withheld.getAsLong();
        if (Math.abs(now - first) < WITHHELD_MILLIS) {
            return List.of();
        }
        withheld = OptionalLong.empty();
        return List.of(first, now);
    }
}
