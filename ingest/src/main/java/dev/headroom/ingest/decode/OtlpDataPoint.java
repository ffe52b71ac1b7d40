package dev.headroom.ingest.decode;

import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.decode.ProtobufMessage.Encoding;
import dev.headroom.ingest.decode.ProtobufMessage.WireField;
import dev.headroom.queueing.document.BadInputException;
import java.util.Map;
import java.util.TreeMap;

/** One OTLP data point, of any type, as samples. */
final class OtlpDataPoint {
    private static final WireField START = new WireField(2, "startTimeUnixNano");
    private static final WireField TIME = new WireField(3, "timeUnixNano");
    private static final WireField AS_DOUBLE = new WireField(4, "asDouble");
    private static final WireField AS_INT = new WireField(6, "asInt");
    private static final WireField COUNT = new WireField(4, "count");
    private static final WireField SUM = new WireField(5, "sum");
    private static final WireField BUCKET_COUNTS = new WireField(6, "bucketCounts");
    private static final WireField BOUNDS = new WireField(7, "explicitBounds");
    private static final WireField SCALE = new WireField(6, "scale");
    private static final WireField ZERO_COUNT = new WireField(7, "zeroCount");
    private static final WireField POSITIVE = new WireField(8, "positive");
    private static final WireField OFFSET = new WireField(1, "offset");
    private static final WireField EXPONENTIAL_COUNTS = new WireField(2, "bucketCounts");
    private static final int NO_RECORDED_VALUE = 1;

    /** Where each type of point keeps its attributes and its flags. */
    private record Layout(WireField attributes, WireField flags) {
        Layout(int attributes, int flags) {
            this(new WireField(attributes, "attributes"), new WireField(flags, "flags"));
        }
    }

    private static final Layout PLAIN = new Layout(7, 8);
    private static final Layout CLASSIC = new Layout(9, 10);
    private static final Layout EXPONENTIAL = new Layout(1, 10);

    private final ProtobufMessage point;
    private final String name;
    private final Map<String, String> target;
    private final SampleCollector collector;
    private final long millis;
    private final long deltaMillis;

    OtlpDataPoint(
            ProtobufMessage point, String name, Map<String, String> target, boolean delta, SampleCollector collector) {
        this.point = point;
        this.name = name;
        this.target = target;
        this.collector = collector;
        long time = point.whole(TIME, Encoding.FIXED) / 1_000_000;
        long start = point.whole(START, Encoding.FIXED) / 1_000_000;
        this.millis = time == 0 ? collector.receivedMillis() : time;
        this.deltaMillis = !delta ? 0 : start > 0 && start < millis ? millis - start : Sample.SINCE_PREVIOUS;
    }

    void number() {
        add(
                series(PLAIN),
                PLAIN,
                point.has(AS_INT) ? (double) point.whole(AS_INT, Encoding.FIXED) : point.real(AS_DOUBLE));
    }

    void summary() {
        totals(series(PLAIN), PLAIN);
    }

    void histogram() {
        Series series = series(CLASSIC);
        long[] counts = point.wholes(BUCKET_COUNTS, Encoding.FIXED);
        double[] bounds = point.reals(BOUNDS);
        if (counts.length != 0 && counts.length != bounds.length + 1) {
            throw new BadInputException(
                    "a histogram has " + counts.length + " buckets for " + bounds.length + " bounds");
        }
        totals(series, CLASSIC);
        boolean stale = isStale(CLASSIC);
        double atMost = 0;
        for (int i = 0; i < counts.length; i++) {
            atMost += (double) counts[i];
            collector.addBucket(sample(
                    ExponentialHistogram.bucket(series, i < bounds.length ? bounds[i] : Double.POSITIVE_INFINITY),
                    stale,
                    atMost));
        }
    }

    /** OTLP numbers a bucket by its lower end, and Prometheus by its upper. */
    void exponentialHistogram() {
        double sum = isStale(EXPONENTIAL) ? Sample.STALE : sum();
        ExponentialHistogram distribution = new ExponentialHistogram((double) point.whole(COUNT, Encoding.FIXED), sum);
        distribution.add(0, 0, (double) point.whole(ZERO_COUNT, Encoding.FIXED));
        long scale = point.whole(SCALE, Encoding.ZIGZAG);
        point.each(POSITIVE, buckets -> {
            long index = buckets.whole(OFFSET, Encoding.ZIGZAG);
            for (long count : buckets.wholes(EXPONENTIAL_COUNTS, Encoding.UNSIGNED)) {
                distribution.addExponential(scale, ++index, (double) count);
            }
        });
        distribution.addTo(collector, series(EXPONENTIAL), millis, deltaMillis);
    }

    private void totals(Series series, Layout layout) {
        add(ExponentialHistogram.count(series), layout, (double) point.whole(COUNT, Encoding.FIXED));
        add(ExponentialHistogram.sum(series), layout, sum());
    }

    /** A sum is optional, and one that is left out beside observations is not zero. */
    private double sum() {
        return point.has(SUM) || point.whole(COUNT, Encoding.FIXED) == 0 ? point.real(SUM) : Double.NaN;
    }

    private void add(Series series, Layout layout, double value) {
        collector.add(sample(series, isStale(layout), value));
    }

    private Sample sample(Series series, boolean stale, double value) {
        return new Sample(series, millis, stale ? Sample.STALE : value, deltaMillis);
    }

    private boolean isStale(Layout layout) {
        return (point.whole(layout.flags(), Encoding.UNSIGNED) & NO_RECORDED_VALUE) != 0;
    }

    private Series series(Layout layout) {
        Map<String, String> labels = new TreeMap<>(target);
        labels.putAll(OtlpParser.attributes(point, layout.attributes()));
        return SeriesCache.shared(Series.of(name, labels));
    }
}
