package dev.headroom.ingest.window.batch;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The start of every batch.
 *
 * @param hints for each signal whose selectors have matched nothing at the series filter, what came nearest
 */
public record BatchHeader(Kind kind, int shard, byte[] configYaml, boolean discovered, Map<Long, String> hints) {
    private static final int VERSION = 1;

    public enum Kind {
        SAMPLES,
        HEARTBEAT,
        END,
        PARTIAL
    }

    public static BatchHeader of(Kind kind, int shard, SystemSignals systemSignals, Map<Long, String> hints) {
        return new BatchHeader(kind, shard, systemSignals.yaml(), systemSignals.discovered(), hints);
    }

    public boolean carries(SystemSignals other) {
        return discovered == other.discovered() && Arrays.equals(configYaml, other.yaml());
    }

    public BinaryWriter write(BinaryWriter out) {
        return out.number(VERSION)
                .number(kind.ordinal())
                .number(shard)
                .bytes(configYaml)
                .flag(discovered)
                .each(hints.entrySet(), (hint, to) -> to.fixed(hint.getKey()).text(hint.getValue()));
    }

    public static BatchHeader read(BinaryReader in) {
        in.version(VERSION);
        Kind kind = in.choice(Kind.values());
        int shard = in.below(Short.MAX_VALUE);
        byte[] configYaml = in.bytes();
        boolean discovered = in.flag();
        Map<Long, String> hints = new LinkedHashMap<>();
        in.repeat(() -> hints.put(in.fixed(), in.text()));
        return new BatchHeader(kind, shard, configYaml, discovered, hints);
    }
}
