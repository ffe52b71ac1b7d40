package dev.headroom.ingest.window.batch;

/**
 * One series as one signal sees it.
 *
 * @param family the same for series that differ only in name and bucket, such as a count and its sum
 */
public record SignalSeries(long id, long family, TallyKey tallyKey) {
    /** Carries no values, only the system's time, to shards that may have no series. */
    public static final SignalSeries CLOCK_TICK =
            new SignalSeries(0, 0, new TallyKey(0, "", "", 0, TallyKey.Role.VALUE));

    public void write(BinaryWriter out) {
        int start = out.fixed(id).size();
        tallyKey.write(out.fixed(family));
        out.prefixLength(start);
    }

    public byte[] description() {
        BinaryWriter out = new BinaryWriter().fixed(family);
        tallyKey.write(out);
        return out.toBytes();
    }

    public static SignalSeries read(BinaryReader in) {
        return described(in.fixed(), in.bytes());
    }

    /** @param bytes its {@link #description} */
    static SignalSeries described(long id, byte[] bytes) {
        BinaryReader description = new BinaryReader(bytes);
        return new SignalSeries(id, description.fixed(), TallyKey.read(description));
    }
}
