package dev.headroom.ingest.decode;

import dev.headroom.ingest.HashKeyedCache;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.Supplier;

/** Finds a series by the bytes that spelled it last time, which saves decoding its labels again. Thread-safe. */
final class SeriesCache {
    /**
     * Shared by all decoders, so that many targets cannot multiply it. A 64-bit hash stands for the bytes, as {@link Series#id} does for a
     * series: fetching them to compare costs most.
     */
    private static final HashKeyedCache<Series> KNOWN =
            new HashKeyedCache<>(Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 6));

    private static final byte[] NOTHING = {};

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private SeriesCache() {}

    /** The one instance of a series, so that a body of many samples does not hold its labels many times. */
    static Series shared(Series series) {
        return get(series.id(), NOTHING, 0, 0, () -> series);
    }

    /** @param context a hash of all else that decides what series the bytes stand for */
    static Series get(long context, byte[] bytes, int from, int to, Supplier<Series> decode) {
        long spelling = hash(context, bytes, from, to);
        Series series = KNOWN.get(spelling);
        if (series == null) {
            series = decode.get().interned();
            KNOWN.put(spelling, series, series.weight());
        }
        return series;
    }

    private static long hash(long context, byte[] bytes, int from, int to) {
        long hash = StableHash.mix(context, to - from);
        long other = context;
        int at = from;
        // Two chains, since a processor works on both at once.
        for (; at + 2 * Long.BYTES <= to; at += 2 * Long.BYTES) {
            hash = StableHash.mix(hash, (long) WORDS.get(bytes, at));
            other = StableHash.mix(other, (long) WORDS.get(bytes, at + Long.BYTES));
        }
        if (at + Long.BYTES <= to) {
            hash = StableHash.mix(hash, (long) WORDS.get(bytes, at));
            at += Long.BYTES;
        }
        long rest = 0;
        for (; at < to; at++) {
            rest = rest << Byte.SIZE | (bytes[at] & 0xff);
        }
        return StableHash.mix(StableHash.mix(hash, rest), other);
    }
}
