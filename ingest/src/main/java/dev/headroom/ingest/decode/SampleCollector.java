package dev.headroom.ingest.decode;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Collects what a format finds in one body. */
final class SampleCollector {
    private static final int MAX_REJECTIONS = 20;
    private static final int SHARED_WEIGHT_DIVISOR = 6;

    private final String source;
    private final long receivedMillis;
    private final List<Sample> samples = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private long weight;
    private long lastSeries;
    private int refused;
    private int histograms;
    private int histogramSamples;
    private long last = Long.MIN_VALUE;
    private boolean ordered = true;

    SampleCollector(String source, long receivedMillis) {
        this.source = source;
        this.receivedMillis = receivedMillis;
    }

    long receivedMillis() {
        return receivedMillis;
    }

    void add(Series series, long millis, double value) {
        add(new Sample(series, millis, value));
    }

    void add(Sample sample) {
        add(sample, sample.series().id() == lastSeries ? 0 : sample.series().weight());
        lastSeries = sample.series().id();
    }

    /** A histogram's bucket, whose series shares the text of its labels with the others. */
    void addBucket(Sample sample) {
        add(sample, sample.series().weight() / SHARED_WEIGHT_DIVISOR);
    }

    private void add(Sample sample, int bytes) {
        weight += bytes;
        if (weight > IngestLimits.DECODED_BYTES) {
            throw new TooLargeException("its labels come to more than " + (IngestLimits.DECODED_BYTES >> 20) + " MB");
        }
        if (samples.size() >= IngestLimits.SAMPLES_PER_BODY) {
            throw new TooLargeException("it holds more than " + IngestLimits.SAMPLES_PER_BODY + " samples");
        }
        ordered &= sample.millis() >= last;
        last = sample.millis();
        samples.add(sample);
    }

    /** Counts what {@code adding} adds as one histogram. */
    void histogram(Runnable adding) {
        int before = samples.size();
        adding.run();
        histograms++;
        histogramSamples += samples.size() - before;
    }

    /** Refuses one part of the body. */
    void refuse(String reason, Supplier<String> input) {
        if (refused++ < MAX_REJECTIONS) {
            rejections.add(Rejections.of(source, reason, input.get()));
        } else if (refused > IngestLimits.SAMPLES_PER_BODY) {
            throw new BadInputException(
                    "more than " + IngestLimits.SAMPLES_PER_BODY + " of its parts are wrong, the first because "
                            + rejections.get(0).reason());
        }
    }

    /** Reads one part of the body, which is refused alone if it is bad. */
    void part(Runnable reading, Supplier<String> input) {
        try {
            reading.run();
        } catch (BadInputException e) {
            refuse(String.valueOf(e.getMessage()), input);
        }
    }

    DecodedBody finish() {
        if (refused > MAX_REJECTIONS) {
            rejections.add(Rejections.of(
                    source, (refused - MAX_REJECTIONS) + " more of its parts were refused, which are not listed", ""));
        }
        if (!ordered) {
            samples.sort(Comparator.comparingLong(Sample::millis));
        }
        return new DecodedBody(
                samples,
                rejections,
                refused,
                DecodedBody.Verdict.READ,
                new DecodedBody.Written(samples.size() - histogramSamples, histograms, 0));
    }
}
