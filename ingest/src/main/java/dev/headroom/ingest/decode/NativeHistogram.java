package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import dev.headroom.ingest.decode.Message.Encoding;
import dev.headroom.ingest.decode.Message.Key;
import dev.headroom.queueing.document.BadInputException;
import java.util.Arrays;

/** The {@code Histogram} message of remote write, which is the same in both versions. */
final class NativeHistogram {
    private static final Key COUNT_INT = new Key(1, "countInt");
    private static final Key COUNT_FLOAT = new Key(2, "countFloat");
    private static final Key SUM = new Key(3, "sum");
    private static final Key SCHEMA = new Key(4, "schema");
    private static final Key ZERO_COUNT_INT = new Key(6, "zeroCountInt");
    private static final Key ZERO_COUNT_FLOAT = new Key(7, "zeroCountFloat");
    private static final Key SPANS = new Key(11, "positiveSpans");
    private static final Key DELTAS = new Key(12, "positiveDeltas");
    private static final Key COUNTS = new Key(13, "positiveCounts");
    private static final Key TIMESTAMP = new Key(15, "timestamp");
    private static final Key CUSTOM_VALUES = new Key(16, "customValues");
    private static final Key OFFSET = new Key(1, "offset");
    private static final Key LENGTH = new Key(2, "length");
    private static final int CUSTOM_BUCKETS = -53;

    private final Message histogram;
    private final Distribution distribution;
    private final double[] counts;
    private final double[] customBounds;
    private final long schema;
    private long index;
    private int taken;

    private NativeHistogram(Message histogram) {
        this.histogram = histogram;
        this.distribution = new Distribution(either(COUNT_INT, COUNT_FLOAT), histogram.real(SUM));
        this.schema = histogram.whole(SCHEMA, Encoding.ZIGZAG);
        this.customBounds = histogram.reals(CUSTOM_VALUES);
        long[] deltas = histogram.wholes(DELTAS, Encoding.ZIGZAG);
        for (int i = 1; i < deltas.length; i++) {
            deltas[i] += deltas[i - 1];
        }
        this.counts = deltas.length > 0 ? Arrays.stream(deltas).asDoubleStream().toArray() : histogram.reals(COUNTS);
    }

    static void read(Message message, Series series, Harvest harvest) {
        NativeHistogram reader = new NativeHistogram(message);
        reader.distribution.add(0, 0, reader.either(ZERO_COUNT_INT, ZERO_COUNT_FLOAT));
        message.each(SPANS, reader::span);
        reader.distribution.addTo(harvest, series, message.whole(TIMESTAMP, Encoding.UNSIGNED), 0);
    }

    private double either(Key whole, Key real) {
        return (double) histogram.whole(whole, Encoding.UNSIGNED) + histogram.real(real);
    }

    private void span(Message span) {
        index += span.whole(OFFSET, Encoding.ZIGZAG);
        for (long left = span.whole(LENGTH, Encoding.UNSIGNED); left > 0; left--, index++) {
            if (taken == counts.length) {
                throw new BadInputException("a native histogram's spans cover more buckets than it has");
            }
            double count = counts[taken++];
            if (schema != CUSTOM_BUCKETS) {
                distribution.addExponential(schema, index, count);
            } else if (index >= 0 && index < customBounds.length) {
                distribution.add(index == 0 ? 0 : customBounds[(int) index - 1], customBounds[(int) index], count);
            }
        }
    }
}
