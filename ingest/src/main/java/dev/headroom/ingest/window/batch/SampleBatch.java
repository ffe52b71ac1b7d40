package dev.headroom.ingest.window.batch;

import com.carrotsearch.hppc.ObjectIntIdentityHashMap;
import java.util.ArrayList;
import java.util.List;

/**
 * The samples of one batch, in the order in which they came. A series is described where it first occurs and numbered
 * after that, and each time is a step from the one before.
 */
public final class SampleBatch {
    /** Well under the megabyte that a Kafka broker takes by default. */
    private static final int FULL_BYTES = 256 << 10;

    private final BinaryWriter out = new BinaryWriter();
    private final ObjectIntIdentityHashMap<byte[]> numbers;
    private final List<byte[]> described;
    private int lastNumber;
    private long time;

    /** How large a batch was, by which the next is given room. */
    public record Size(int series, int bytes) {
        public static final Size NONE = new Size(0, 0);
    }

    public SampleBatch(Size likely) {
        numbers = new ObjectIntIdentityHashMap<>(likely.series());
        described = new ArrayList<>(likely.series());
        out.room(likely.bytes() + likely.bytes() / 8);
    }

    /** @param description of the series; the same array for all its samples */
    public void add(long seriesId, byte[] description, long millis, double value, long deltaMillis) {
        int known = numberOf(description);
        out.number(2L * known + (deltaMillis == 0 ? 0 : 1));
        lastNumber = known == 0 ? describe(seriesId, description) : known;
        out.number(millis - time).real(value);
        if (deltaMillis != 0) {
            out.number(deltaMillis);
        }
        time = millis;
    }

    private int describe(long seriesId, byte[] description) {
        described.add(description);
        numbers.put(description, described.size());
        out.fixed(seriesId).bytes(description);
        return described.size();
    }

    /** From 1, and 0 for a new series. Series mostly come round in the same order, so the next one is tried first. */
    private int numberOf(byte[] description) {
        int next = lastNumber < described.size() ? lastNumber : 0;
        return next < described.size() && described.get(next) == description ? next + 1 : numbers.get(description);
    }

    public Size size() {
        return new Size(described.size(), out.size());
    }

    public boolean isFull() {
        return out.size() > FULL_BYTES;
    }

    public SamplesRecord toRecord(String key, BatchHeader header) {
        return new SamplesRecord(key, header.write(new BinaryWriter()).toBytesWith(out));
    }
}
