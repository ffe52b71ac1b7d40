package dev.headroom.ingest.decode;

import java.util.function.Consumer;

/** A protobuf message in either of its encodings. An absent field has its default; a damaged one is bad input. */
interface Message {
    enum Encoding {
        UNSIGNED,
        ZIGZAG,
        FIXED
    }

    /** A field's number on the wire and its name in JSON. */
    record Key(int number, String name) {}

    boolean has(Key key);

    /** Visits the messages of a repeated field, or the one of a single field if it is there. */
    void each(Key key, Consumer<Message> visitor);

    String text(Key key);

    /** An integer, an enum or a boolean. */
    long whole(Key key, Encoding encoding);

    double real(Key key);

    long[] wholes(Key key, Encoding encoding);

    double[] reals(Key key);
}
