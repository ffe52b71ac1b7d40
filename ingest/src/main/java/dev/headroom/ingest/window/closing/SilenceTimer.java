package dev.headroom.ingest.window.closing;

import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import dev.headroom.ingest.window.series.SeriesBuffer;

/** Measures, from heartbeats, how long a live system has sent nothing. Time in which no heartbeat came does not count. */
final class SilenceTimer {
    private static final long MAX_STEP_MILLIS = 30_000;

    private long lastBeat = SeriesBuffer.NEVER;
    private long millis;
    private boolean heard;
    private boolean live = true;

    void broken() {
        heard = true;
    }

    /** Returns the length of the silence so far, which is 0 for a system whose samples were old when they came. */
    long beat(long wall, long systemTime) {
        if (heard) {
            millis = 0;
            live = systemTime == SeriesBuffer.NEVER || wall - systemTime < IngestLimits.LIVE_WITHIN.toMillis();
        } else if (lastBeat != SeriesBuffer.NEVER) {
            millis += Math.min(MAX_STEP_MILLIS, Math.max(0, wall - lastBeat));
        }
        heard = false;
        lastBeat = Math.max(lastBeat, wall);
        return live ? millis : 0;
    }

    void write(BinaryWriter out) {
        out.number(lastBeat).number(millis).flag(heard).flag(live);
    }

    void read(BinaryReader in) {
        lastBeat = in.number();
        millis = in.number();
        heard = in.flag();
        live = in.flag();
    }
}
