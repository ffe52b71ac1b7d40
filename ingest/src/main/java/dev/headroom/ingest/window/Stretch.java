package dev.headroom.ingest.window;

/** A span of time over which a series had one rate or level, or NaN where that is not known. */
record Stretch(long from, long to, double value) {
    long overlap(long start, long end) {
        return Math.max(0, Math.min(to, end) - Math.max(from, start));
    }

    void write(WireWriter out) {
        out.number(from).number(to - from).real(value);
    }

    static Stretch read(WireReader in) {
        long from = in.number();
        return new Stretch(from, from + in.number(), in.real());
    }
}
