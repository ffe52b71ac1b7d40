package dev.headroom.ingest.window.batch;

import java.util.ArrayList;
import java.util.List;

/** The samples that were read from one batch, in order. */
public record DecodedSamples(List<SignalSeries> series, DataPoints points) {
    DecodedSamples(int expected) {
        this(new ArrayList<>(expected), new DataPoints(expected));
    }

    void add(SignalSeries signalSeries, long time, double value, long deltaMillis) {
        series.add(signalSeries);
        points.insert(points.size(), time, value, deltaMillis);
    }
}
