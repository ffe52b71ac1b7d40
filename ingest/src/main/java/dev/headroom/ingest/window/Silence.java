package dev.headroom.ingest.window;

/** Measures, from heartbeats, how long a live system has sent nothing. Time in which no heartbeat came does not count. */
final class Silence {
    private static final long MAX_STEP_MILLIS = 30_000;

    private long lastBeat = Track.NEVER;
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
            live = systemTime == Track.NEVER || wall - systemTime < Door.HISTORY.toMillis();
        } else if (lastBeat != Track.NEVER) {
            millis += Math.min(MAX_STEP_MILLIS, Math.max(0, wall - lastBeat));
        }
        heard = false;
        lastBeat = Math.max(lastBeat, wall);
        return live ? millis : 0;
    }

    void write(WireWriter out) {
        out.number(lastBeat).number(millis).flag(heard).flag(live);
    }

    void read(WireReader in) {
        lastBeat = in.number();
        millis = in.number();
        heard = in.flag();
        live = in.flag();
    }
}
