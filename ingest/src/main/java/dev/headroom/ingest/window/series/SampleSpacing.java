package dev.headroom.ingest.window.series;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import java.util.Arrays;

/** The usual spacing of a series' samples: the median of the last seven, which a few gaps do not move. */
public final class SampleSpacing {
    private static final int KEPT = 7;

    private final long[] spacings = new long[KEPT];
    private int count;
    private int next;
    private long median;

    void add(long millis) {
        spacings[next] = millis;
        next = next == KEPT - 1 ? 0 : next + 1;
        count = Math.min(KEPT, count + 1);
        median = millis == median ? median : 0;
    }

    public long millis(long fallback) {
        if (median == 0 && count > 0) {
            long[] sorted = Arrays.copyOf(spacings, count);
            Arrays.sort(sorted);
            median = sorted[(count - 1) / 2];
        }
        return count == 0 ? fallback : median;
    }

    public boolean isKnown() {
        return count > 0;
    }

    void write(BinaryWriter out) {
        out.number(count);
        for (int ago = count; ago > 0; ago--) {
            out.number(spacings[Math.floorMod(next - ago, KEPT)]);
        }
    }

    void read(BinaryReader in) {
        in.repeat(() -> add(in.number()));
    }
}
