package dev.headroom.ingest.window;

/**
 * One series as one signal sees it.
 *
 * @param family the same for series that differ only in name and bucket, such as a count and its sum
 */
record Feed(long id, long family, Cell cell) {
    /** Carries no values, only the system's time, to shards that may have no series. */
    static final Feed PULSE = new Feed(0, 0, new Cell(0, "", "", 0, Cell.Role.VALUE));

    void write(WireWriter out) {
        out.fixed(id).bytes(description());
    }

    byte[] description() {
        WireWriter out = new WireWriter().fixed(family);
        cell.write(out);
        return out.toBytes();
    }

    static Feed read(WireReader in) {
        return read(in.fixed(), in);
    }

    static Feed read(long id, WireReader in) {
        WireReader description = new WireReader(in.bytes());
        return new Feed(id, description.fixed(), Cell.read(description));
    }
}
