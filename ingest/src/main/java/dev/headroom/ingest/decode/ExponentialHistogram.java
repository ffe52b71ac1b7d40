package dev.headroom.ingest.decode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.queueing.model.Named;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A native or exponential histogram, given as the series of a classic one.
 *
 * <p>Their buckets come and go, so each is spread over one fixed set of bounds, a factor of √2 apart, which serves for
 * seconds and for milliseconds. Inside a bucket, observations are taken to be even on a logarithmic scale.
 */
final class ExponentialHistogram {
    private static final double[] BOUNDS = IntStream.rangeClosed(-24, 32)
            .mapToDouble(half -> Math.pow(2, half / 2.0))
            .toArray();
    private static final byte[][] BOUND_TEXTS =
            Arrays.stream(BOUNDS).mapToObj(ExponentialHistogram::text).toArray(byte[][]::new);
    private static final byte[] SUM = "_sum".getBytes(StandardCharsets.UTF_8);
    private static final byte[] COUNT = "_count".getBytes(StandardCharsets.UTF_8);

    private final double count;
    private final double sum;
    private final double[] atMost = new double[BOUNDS.length];

    ExponentialHistogram(double count, double sum) {
        this.count = count;
        this.sum = sum;
    }

    /** A histogram as the query API writes it: each bucket is a rule for its ends, the ends, and a count. */
    static ExponentialHistogram ofQueryResult(JsonNode histogram) {
        ExponentialHistogram distribution = new ExponentialHistogram(
                JsonMetricsParser.number(histogram.path("count")), JsonMetricsParser.number(histogram.path("sum")));
        for (JsonNode bucket : histogram.path("buckets")) {
            distribution.add(
                    JsonMetricsParser.number(bucket.path(1)),
                    JsonMetricsParser.number(bucket.path(2)),
                    JsonMetricsParser.number(bucket.path(3)));
        }
        return distribution;
    }

    /** Adds the bucket that ends at 2^(index / 2^scale). */
    void addExponential(long scale, long index, double observations) {
        double width = Math.pow(2, (double) -scale);
        add(Math.pow(2, (index - 1) * width), Math.pow(2, index * width), observations);
    }

    void add(double lower, double upper, double observations) {
        for (int i = BOUNDS.length - 1; i >= 0 && BOUNDS[i] > lower && observations > 0; i--) {
            if (BOUNDS[i] >= upper) {
                atMost[i] += observations;
            } else {
                double share = lower > 0 ? Math.log(BOUNDS[i] / lower) / Math.log(upper / lower) : BOUNDS[i] / upper;
                atMost[i] += observations * share;
            }
        }
    }

    /** A stale sum marks the whole histogram stale. */
    void addTo(SampleCollector collector, Series histogram, long millis, long deltaMillis) {
        boolean stale = Sample.isStale(sum);
        collector.histogram(() -> {
            collector.add(new Sample(count(histogram), millis, stale ? sum : count, deltaMillis));
            collector.add(new Sample(sum(histogram), millis, sum, deltaMillis));
            for (int i = 0; i < BOUNDS.length; i++) {
                collector.addBucket(
                        new Sample(bucket(histogram, BOUND_TEXTS[i]), millis, stale ? sum : atMost[i], deltaMillis));
            }
            collector.add(
                    new Sample(bucket(histogram, Double.POSITIVE_INFINITY), millis, stale ? sum : count, deltaMillis));
        });
    }

    static Series count(Series histogram) {
        return SeriesCache.get(
                histogram.id(),
                COUNT,
                0,
                COUNT.length,
                () -> Series.of(histogram.name() + "_count", histogram.labels()));
    }

    static Series sum(Series histogram) {
        return SeriesCache.get(
                histogram.id(), SUM, 0, SUM.length, () -> Series.of(histogram.name() + "_sum", histogram.labels()));
    }

    static Series bucket(Series histogram, double bound) {
        return bucket(histogram, text(bound));
    }

    private static Series bucket(Series histogram, byte[] bound) {
        return SeriesCache.get(
                histogram.id(),
                bound,
                0,
                bound.length,
                () -> Series.of(
                        histogram.name() + "_bucket",
                        Named.with(histogram.labels(), "le", LineSplitter.text(bound, 0, bound.length))));
    }

    private static byte[] text(double bound) {
        return (bound == Double.POSITIVE_INFINITY ? "+Inf" : Double.toString(bound)).getBytes(StandardCharsets.UTF_8);
    }
}
