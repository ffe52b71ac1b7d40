package dev.headroom.ingest.window.batch;

/** A sample without its series. */
public record DataPoint(long time, double value, long deltaMillis) {
    public void write(BinaryWriter out) {
        out.number(time).real(value).number(deltaMillis);
    }

    public static DataPoint read(BinaryReader in) {
        return new DataPoint(in.number(), in.real(), in.number());
    }
}
