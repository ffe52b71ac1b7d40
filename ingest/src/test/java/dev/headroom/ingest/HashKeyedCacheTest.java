package dev.headroom.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HashKeyedCacheTest {
    private static final int BYTES = 960;
    private static final int ROOM = 10_000;

    private final HashKeyedCache<Long> cache = new HashKeyedCache<>(1000L * ROOM);

    /** Asks for each of so many keys in turn, as a scrape does, and counts those that were there. */
    private long scrape(int keys) {
        return LongStream.range(0, keys)
                .filter(number -> {
                    long key = StableHash.mix(StableHash.SEED, number);
                    Long found = cache.get(key);
                    assertThat(found).isIn(null, number);
                    cache.put(key, number, BYTES);
                    return found != null;
                })
                .count();
    }

    @Test
    void keepsAllThatFits() {
        assertThat(scrape(ROOM)).isZero();
        assertThat(scrape(ROOM)).isEqualTo(ROOM);
    }

    @Test
    void aCycleThatIsALittleTooLongStillMostlyHitsAndTheBoundHolds() {
        int keys = ROOM * 11 / 10;
        LongStream.range(0, 5).forEach(round -> scrape(keys));

        assertThat(scrape(keys)).isGreaterThan(keys / 2);
        assertThat(LongStream.range(0, keys).filter(n -> cache.get(StableHash.mix(StableHash.SEED, n)) != null))
                .hasSizeLessThanOrEqualTo(ROOM);
    }
}
