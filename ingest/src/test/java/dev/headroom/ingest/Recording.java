package dev.headroom.ingest;

import dev.headroom.contracts.Rejection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A sink that keeps what it is given. */
public final class Recording implements SampleSink {
    public final List<Sample> samples = new ArrayList<>();
    public final List<Rejection> rejections = new ArrayList<>();
    public final List<String> notes = new ArrayList<>();
    public final List<String> warnings = new ArrayList<>();

    @Override
    public void accept(List<Sample> group) {
        samples.addAll(group);
    }

    @Override
    public void reject(Rejection rejection) {
        rejections.add(rejection);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
        note(message);
    }

    public static List<String> lines(List<Sample> samples) {
        return samples.stream()
                .map(sample ->
                        sample.series() + " " + (float) sample.value() + " " + Instant.ofEpochMilli(sample.millis()))
                .toList();
    }
}
