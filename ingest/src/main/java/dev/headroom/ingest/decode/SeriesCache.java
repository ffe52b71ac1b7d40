package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Finds a series by the bytes that spelled it last time, which saves decoding its labels again. Thread-safe. */
final class SeriesCache {
    /** Shared by all decoders, so that many targets cannot multiply it. */
    private static final long MAX_WEIGHT =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 6);

    private static final Map<Spelling, Series> KNOWN = new ConcurrentHashMap<>();
    private static final AtomicLong WEIGHT = new AtomicLong();

    private static final byte[] NOTHING = {};

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** A 64-bit hash stands for the bytes, as {@link Series#id} does for a series: fetching them to compare costs most. */
    private record Spelling(Object context, long hash) {}

    private SeriesCache() {}

    /** The one instance of a series, so that a body of many samples does not hold its labels many times. */
    static Series shared(Series series) {
        return get(series, NOTHING, 0, 0, () -> series);
    }

    /** @param context all else that decides what series the bytes stand for */
    static Series get(Object context, byte[] bytes, int from, int to, Supplier<Series> decode) {
        Spelling spelling = new Spelling(context, hash(bytes, from, to));
        Series series = KNOWN.get(spelling);
        if (series == null) {
            series = decode.get();
            if (WEIGHT.addAndGet(series.weight() + 96L) > MAX_WEIGHT) {
                WEIGHT.set(0);
                KNOWN.clear();
            }
            KNOWN.put(spelling, series);
        }
        return series;
    }

    private static long hash(byte[] bytes, int from, int to) {
        long hash = StableHash.mix(StableHash.SEED, to - from);
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            hash = StableHash.mix(hash, (long) WORDS.get(bytes, at));
        }
        long rest = 0;
        for (; at < to; at++) {
            rest = rest << Byte.SIZE | (bytes[at] & 0xff);
        }
        return StableHash.mix(hash, rest);
    }
}
