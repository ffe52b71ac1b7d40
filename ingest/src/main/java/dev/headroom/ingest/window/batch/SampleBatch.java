package dev.headroom.ingest.window.batch;

import dev.headroom.ingest.IngestLimits;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one batch, in the order in which they came. A series is described where it first occurs and numbered
 * after that, and each time is a step from the one before.
 */
public final class SampleBatch {
    /** Well under the megabyte that a Kafka broker takes by default. */
    private static final int FULL_BYTES = 256 << 10;

    private final String key;
    private final BinaryWriter out;
    private final int headerBytes;
    private final IdentityHashMap<byte[], Integer> numbers = new IdentityHashMap<>();
    private long time;

    public SampleBatch(String key, BatchHeader header) {
        this.key = key;
        this.out = header.write(new BinaryWriter());
        this.headerBytes = out.size();
    }

    /** @param description of the series; the same array for all its samples */
    public void add(long seriesId, byte[] description, long millis, double value, long deltaMillis) {
        Integer known = numbers.putIfAbsent(description, numbers.size() + 1);
        out.number((known == null ? 0 : 2L * known) + (deltaMillis == 0 ? 0 : 1));
        if (known == null) {
            out.fixed(seriesId).bytes(description);
        }
        out.number(millis - time).real(value);
        if (deltaMillis != 0) {
            out.number(deltaMillis);
        }
        time = millis;
    }

    public boolean isFull() {
        return out.size() - headerBytes > FULL_BYTES;
    }

    public SamplesRecord toBatch() {
        return new SamplesRecord(key, out.toBytes());
    }

    /** Reads the samples after a header. A series that {@code known} gives is not decoded again. */
    public static void read(
            BinaryReader in, LongFunction<@Nullable SignalSeries> known, BiConsumer<SignalSeries, DataPoint> to) {
        List<SignalSeries> signalSeriesList = new ArrayList<>();
        long time = 0;
        while (in.hasMore()) {
            int mark = in.below(2 * signalSeriesList.size() + 2);
            if (mark < 2) {
                long id = in.fixed();
                SignalSeries signalSeries = known.apply(id);
                if (signalSeries == null) {
                    signalSeries = SignalSeries.read(id, in);
                } else {
                    in.skipBytes();
                }
                signalSeriesList.add(signalSeries);
            }
            time += in.number();
            if (!IngestLimits.isPlausibleTime(time)) {
                throw BinaryReader.damaged();
            }
            DataPoint point = new DataPoint(time, in.real(), mark % 2 == 0 ? 0 : in.number());
            to.accept(signalSeriesList.get(mark < 2 ? signalSeriesList.size() - 1 : mark / 2 - 1), point);
        }
    }
}
