package dev.headroom.ingest.window.batch;

import com.carrotsearch.hppc.ObjectIntIdentityHashMap;
import dev.headroom.ingest.IngestLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one batch, in the order in which they came. A series is described where it first occurs and numbered
 * after that, and each time is a step from the one before.
 */
public final class SampleBatch {
    /** Well under the megabyte that a Kafka broker takes by default. */
    private static final int FULL_BYTES = 256 << 10;

    private static final int USUAL_SAMPLE_BYTES = 56;

    private final BinaryWriter out = new BinaryWriter();
    private final ObjectIntIdentityHashMap<byte[]> numbers;
    private int size;
    private long time;

    /** @param samples how many are likely to come */
    public SampleBatch(int samples) {
        int expected = Math.min(samples, FULL_BYTES / USUAL_SAMPLE_BYTES);
        this.numbers = new ObjectIntIdentityHashMap<>(expected);
        out.room(expected * USUAL_SAMPLE_BYTES);
    }

    /** @param description of the series; the same array for all its samples */
    public void add(long seriesId, byte[] description, long millis, double value, long deltaMillis) {
        int slot = numbers.indexOf(description);
        int known = numbers.indexExists(slot) ? numbers.indexGet(slot) : 0;
        out.number(2L * known + (deltaMillis == 0 ? 0 : 1));
        if (known == 0) {
            numbers.indexInsert(slot, description, numbers.size() + 1);
            out.fixed(seriesId).bytes(description);
        }
        out.number(millis - time).real(value);
        if (deltaMillis != 0) {
            out.number(deltaMillis);
        }
        time = millis;
        size++;
    }

    public int size() {
        return size;
    }

    public boolean isFull() {
        return out.size() > FULL_BYTES;
    }

    public SamplesRecord toRecord(String key, BatchHeader header) {
        return new SamplesRecord(key, header.write(new BinaryWriter()).toBytesWith(out));
    }

    /** Reads the samples after a header. A series that {@code known} gives is not decoded again. */
    public static DecodedSamples read(BinaryReader in, LongFunction<@Nullable SignalSeries> known) {
        DecodedSamples samples = new DecodedSamples(in.remaining() / USUAL_SAMPLE_BYTES);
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
            samples.add(
                    signalSeriesList.get(mark < 2 ? signalSeriesList.size() - 1 : mark / 2 - 1),
                    time,
                    in.real(),
                    mark % 2 == 0 ? 0 : in.number());
        }
        return samples;
    }
}
