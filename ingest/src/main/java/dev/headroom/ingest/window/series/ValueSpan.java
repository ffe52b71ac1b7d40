package dev.headroom.ingest.window.series;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;

/** A span of time over which a series had one rate or level, or NaN where that is not known. */
public record ValueSpan(long from, long to, double value) {
    public long overlap(long start, long end) {
        return Math.max(0, Math.min(to, end) - Math.max(from, start));
    }

    void write(BinaryWriter out) {
        out.number(from).number(to - from).real(value);
    }

    static ValueSpan read(BinaryReader in) {
        long from = in.number();
        return new ValueSpan(from, from + in.number(), in.real());
    }
}
