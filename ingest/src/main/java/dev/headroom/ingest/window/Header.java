package dev.headroom.ingest.window;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The start of every batch.
 *
 * @param hints for each signal whose selectors have matched nothing at the door, what came nearest
 */
record Header(Kind kind, int shard, byte[] wiring, boolean discovered, Map<Long, String> hints) {
    private static final int VERSION = 1;

    enum Kind {
        SAMPLES,
        HEARTBEAT,
        END,
        PARTIAL
    }

    static Header of(Kind kind, int shard, Wiring wiring, Map<Long, String> hints) {
        return new Header(kind, shard, wiring.yaml(), wiring.discovered(), hints);
    }

    boolean carries(Wiring other) {
        return discovered == other.discovered() && Arrays.equals(wiring, other.yaml());
    }

    WireWriter write(WireWriter out) {
        return out.number(VERSION)
                .number(kind.ordinal())
                .number(shard)
                .bytes(wiring)
                .flag(discovered)
                .each(hints.entrySet(), (hint, to) -> to.fixed(hint.getKey()).text(hint.getValue()));
    }

    static Header read(WireReader in) {
        in.version(VERSION);
        Kind kind = in.choice(Kind.values());
        int shard = in.below(Short.MAX_VALUE);
        byte[] wiring = in.bytes();
        boolean discovered = in.flag();
        Map<Long, String> hints = new LinkedHashMap<>();
        in.repeat(() -> hints.put(in.fixed(), in.text()));
        return new Header(kind, shard, wiring, discovered, hints);
    }
}
