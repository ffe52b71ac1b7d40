package dev.headroom.ingest.window.batch;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.ObjectIntIdentityHashMap;
import java.util.ArrayList;
import java.util.List;

/** The samples that the series filter collects for one key, in the order in which they came. {@link BatchSamples} reads what it writes. */
public final class SampleBatch {
    /** Well under the megabyte that a Kafka broker takes by default, even if each sample takes the 30 bytes that it can. */
    private static final int FULL_BYTES = 256 << 10;

    private static final int USUAL_SAMPLE_BYTES = 12;

    /** A series' id, and the length of its description. */
    private static final int SERIES_BYTES = Long.BYTES + 2;

    private final ObjectIntIdentityHashMap<byte[]> numbers;
    private final List<byte[]> descriptions;
    private final LongArrayList ids;
    private final IntArrayList seriesOf;
    private final DataPoints points;
    private int nextSeries;
    private int likelyBytes;

    /** How large a batch was, by which the next is given room. */
    public record Size(int series, int samples) {
        public static final Size NONE = new Size(0, 0);
    }

    public SampleBatch(Size likely) {
        numbers = new ObjectIntIdentityHashMap<>(likely.series());
        descriptions = new ArrayList<>(likely.series());
        ids = new LongArrayList(likely.series());
        int room = likely.samples() + likely.samples() / 16;
        seriesOf = new IntArrayList(room);
        points = new DataPoints(room);
    }

    /**
     * The number of a series in this batch. Add a sample of it before asking for another's.
     *
     * @param description the same array each time
     */
    public int numberOf(long seriesId, byte[] description) {
        // Series mostly come round in the same order, so the next one is tried first.
        int next = nextSeries < descriptions.size() ? nextSeries : 0;
        int series = next < descriptions.size() && descriptions.get(next) == description
                ? next
                : findOrDescribe(seriesId, description);
        nextSeries = series + 1;
        return series;
    }

    public void add(int series, long millis, double value, long deltaMillis) {
        seriesOf.add(series);
        points.insert(points.size(), millis, value, deltaMillis);
        likelyBytes += USUAL_SAMPLE_BYTES;
    }

    private int findOrDescribe(long seriesId, byte[] description) {
        int slot = numbers.indexOf(description);
        if (numbers.indexExists(slot)) {
            return numbers.indexGet(slot);
        }
        numbers.indexInsert(slot, description, descriptions.size());
        descriptions.add(description);
        ids.add(seriesId);
        likelyBytes += SERIES_BYTES + description.length;
        return descriptions.size() - 1;
    }

    public Size size() {
        return new Size(descriptions.size(), points.size());
    }

    public boolean isFull() {
        return likelyBytes > FULL_BYTES;
    }

    /** A series is described where it first occurs and numbered from 1 after that, and each time is a step from the one before. */
    void write(BinaryWriter out) {
        out.room(likelyBytes + likelyBytes / 8);
        int described = 0;
        long time = 0;
        for (int i = 0; i < points.size(); i++) {
            int series = seriesOf.get(i);
            long deltaMillis = points.deltaMillis(i);
            out.number((series < described ? 2L * (series + 1) : 0) + (deltaMillis == 0 ? 0 : 1));
            if (series == described) {
                out.fixed(ids.get(series)).bytes(descriptions.get(series));
                described++;
            }
            out.number(points.time(i) - time).real(points.value(i));
            if (deltaMillis != 0) {
                out.number(deltaMillis);
            }
            time = points.time(i);
        }
    }

    /** What {@link BatchSamples#read} would make of this batch once it was written. */
    public BatchSamples samples(BatchSamples.KnownSeries known) {
        List<SignalSeries> series = new ArrayList<>(ids.size());
        for (int i = 0; i < ids.size(); i++) {
            SignalSeries found = known.withId(ids.get(i));
            series.add(found == null ? SignalSeries.described(ids.get(i), descriptions.get(i)) : found);
        }
        return new BatchSamples(series, seriesOf, points);
    }
}
