package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Finds a series by the bytes that spelled it last time, which saves decoding its labels again. Thread-safe. */
final class SeriesCache {
    /** Shared by all decoders, so that many targets cannot multiply it. */
    private static final long MAX_WEIGHT =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 6);

    private static final Map<Spelling, Series> KNOWN = new ConcurrentHashMap<>();
    private static final AtomicLong WEIGHT = new AtomicLong();

    private static final byte[] NOTHING = {};

    private record Spelling(Object context, byte[] bytes, int from, int to, int hash) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Spelling that
                    && Arrays.equals(bytes, from, to, that.bytes, that.from, that.to)
                    && context.equals(that.context);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private SeriesCache() {}

    /** The one instance of a series, so that a body of many samples does not hold its labels many times. */
    static Series shared(Series series) {
        return get(series, NOTHING, 0, 0, () -> series);
    }

    /** @param context all else that decides what series the bytes stand for */
    static Series get(Object context, byte[] bytes, int from, int to, Supplier<Series> decode) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, to - from);
        int hash = (int) crc.getValue() + 31 * context.hashCode();
        Series series = KNOWN.get(new Spelling(context, bytes, from, to, hash));
        if (series == null) {
            series = decode.get();
            if (WEIGHT.addAndGet(series.weight() + to - from + 96L) > MAX_WEIGHT) {
                WEIGHT.set(0);
                KNOWN.clear();
            }
            KNOWN.put(new Spelling(context, Arrays.copyOfRange(bytes, from, to), 0, to - from, hash), series);
        }
        return series;
    }
}
