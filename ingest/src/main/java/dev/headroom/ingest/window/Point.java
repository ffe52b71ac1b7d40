package dev.headroom.ingest.window;

/** A sample without its series. */
record Point(long time, double value, long deltaMillis) {
    void write(WireWriter out) {
        out.number(time).real(value).number(deltaMillis);
    }

    static Point read(WireReader in) {
        return new Point(in.number(), in.real(), in.number());
    }
}
