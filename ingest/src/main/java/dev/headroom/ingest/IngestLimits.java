package dev.headroom.ingest;

import java.time.Duration;

/** The most that ingestion takes. Past a limit, input is refused with a reason that names it. */
public final class IngestLimits {
    /** Of a request, a scrape or a record, as it arrives. */
    public static final int BODY_BYTES = 32 << 20;

    public static final int DECOMPRESSED_BYTES = 32 << 20;
    public static final int SAMPLES_PER_BODY = 500_000;
    /** Of the names and labels in one body, once decoded. Formats that share labels can spell far more than they hold. */
    public static final int DECODED_BYTES = 128 << 20;

    public static final int NESTING = 32;
    public static final int LABELS_PER_SERIES = 256;

    /** Of a metric's name, or a label's name or value. */
    public static final int LABEL_LENGTH = 4096;

    /** For each shard of a system. A series counts once for each signal that selects it. */
    public static final int SERIES_PER_SHARD = 20_000;

    /** Of workloads, resources or services in a system. Further workloads are counted together. */
    public static final int NAMES_PER_SECTION = 1000;

    /** The year 2200. No later time can be right. */
    public static final long LATEST_MILLIS = 7_258_118_400_000L;

    /** A source whose newest sample is older than this is reading history. */
    public static final Duration LIVE_WITHIN = Duration.ofMinutes(10);

    private IngestLimits() {}

    public static boolean isPlausibleTime(long millis) {
        return millis >= 0 && millis < LATEST_MILLIS;
    }
}
