package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import dev.headroom.ingest.decode.ProtobufMessage.Encoding;
import dev.headroom.ingest.decode.ProtobufMessage.WireField;
import dev.headroom.queueing.document.BadInputException;
import java.util.Arrays;

/** The {@code ExponentialHistogram} message of remote write, which is the same in both versions. */
final class NativeHistogram {
    private static final WireField COUNT_INT = new WireField(1, "countInt");
    private static final WireField COUNT_FLOAT = new WireField(2, "countFloat");
    private static final WireField SUM = new WireField(3, "sum");
    private static final WireField SCHEMA = new WireField(4, "schema");
    private static final WireField ZERO_COUNT_INT = new WireField(6, "zeroCountInt");
    private static final WireField ZERO_COUNT_FLOAT = new WireField(7, "zeroCountFloat");
    private static final WireField SPANS = new WireField(11, "positiveSpans");
    private static final WireField DELTAS = new WireField(12, "positiveDeltas");
    private static final WireField COUNTS = new WireField(13, "positiveCounts");
    private static final WireField TIMESTAMP = new WireField(15, "timestamp");
    private static final WireField CUSTOM_VALUES = new WireField(16, "customValues");
    private static final WireField OFFSET = new WireField(1, "offset");
    private static final WireField LENGTH = new WireField(2, "length");
    private static final int CUSTOM_BUCKETS = -53;

    private final ProtobufMessage histogram;
    private final ExponentialHistogram distribution;
    private final double[] counts;
    private final double[] customBounds;
    private final long schema;
    private long index;
    private int taken;

    private NativeHistogram(ProtobufMessage histogram) {
        this.histogram = histogram;
        this.distribution = new ExponentialHistogram(either(COUNT_INT, COUNT_FLOAT), histogram.real(SUM));
        this.schema = histogram.whole(SCHEMA, Encoding.ZIGZAG);
        this.customBounds = histogram.reals(CUSTOM_VALUES);
        long[] deltas = histogram.wholes(DELTAS, Encoding.ZIGZAG);
        for (int i = 1; i < deltas.length; i++) {
            deltas[i] += deltas[i - 1];
        }
        this.counts = deltas.length > 0 ? Arrays.stream(deltas).asDoubleStream().toArray() : histogram.reals(COUNTS);
    }

    static void read(ProtobufMessage message, Series series, SampleCollector collector) {
        NativeHistogram reader = new NativeHistogram(message);
        reader.distribution.add(0, 0, reader.either(ZERO_COUNT_INT, ZERO_COUNT_FLOAT));
        message.each(SPANS, reader::span);
        reader.distribution.addTo(collector, series, message.whole(TIMESTAMP, Encoding.UNSIGNED), 0);
    }

    private double either(WireField whole, WireField real) {
        return (double) histogram.whole(whole, Encoding.UNSIGNED) + histogram.real(real);
    }

    private void span(ProtobufMessage span) {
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
