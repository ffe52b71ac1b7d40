package dev.headroom.ingest.decode;

import java.util.function.Consumer;

/** A protobuf message in either of its encodings. An absent field has its default; a damaged one is bad input. */
interface ProtobufMessage {
    enum Encoding {
        UNSIGNED,
        ZIGZAG,
        FIXED
    }

    /** A field's number on the wire and its name in JSON. */
    record WireField(int number, String name) {}

    boolean has(WireField key);

    /** Visits the messages of a repeated field, or the one of a single field if it is there. */
    void each(WireField key, Consumer<ProtobufMessage> visitor);

    String text(WireField key);

    /** An integer, an enum or a boolean. */
    long whole(WireField key, Encoding encoding);

    double real(WireField key);

    long[] wholes(WireField key, Encoding encoding);

    double[] reals(WireField key);
}
