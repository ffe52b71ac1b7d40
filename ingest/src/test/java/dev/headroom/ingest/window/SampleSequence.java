package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/** Samples written by the second, and the windows that they give. */
final class SampleSequence {
    static final long START = Instant.parse("2027-01-04T00:00:00Z").toEpochMilli();
    static final String SHOP = """
            window: 1m
            workloads:
              "{uri}": {completions: requests_count, timeSpent: requests_sum}
            resources:
              cpu: {busy: cpu_seconds_total, servers: 2}
            """;

    private final List<Sample> samples = new ArrayList<>();

    static Config config(String system) {
        return Config.parse("test", "systems:\n  shop:\n" + system.indent(4));
    }

    static Config resource(String resource) {
        return config("window: 1m\nworkloads: {all: {completions: requests_count}}\nresources: {r: " + resource + "}");
    }

    static Instant at(int second) {
        return Instant.ofEpochMilli(START + 1000L * second);
    }

    static Sample sample(String series, double second, double value) {
        return new Sample(Series.parse(series.replace('\'', '"')), START + Math.round(1000 * second), value);
    }

    /** Ten requests a second of 0.1 s each, with one of two cores busy. */
    static SampleSequence steady(int from, int to) {
        return new SampleSequence().pod("", from, to, 0);
    }

    SampleSequence pod(String pod, int from, int to, int born) {
        return every15("requests_count{uri='a',pod='" + pod + "'}", from, to, t -> 10.0 * (t - born))
                .every15("requests_sum{uri='a',pod='" + pod + "'}", from, to, t -> t - born)
                .every15("cpu_seconds_total{pod='" + pod + "'}", from, to, t -> t - born);
    }

    SampleSequence every15(String series, int from, int to, IntToDoubleFunction value) {
        for (int second = from; second <= to; second += 15) {
            samples.add(sample(series, second, value.applyAsDouble(second)));
        }
        return this;
    }

    SampleSequence with(Sample sample) {
        samples.add(sample);
        return this;
    }

    List<Sample> samples() {
        return samples.stream()
                .sorted(Comparator.comparingLong(Sample::millis))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    List<Window> windows(Config config) {
        return replay(config, samples());
    }

    List<Window> windows() {
        return windows(config(SHOP));
    }

    static List<Window> replay(Config config, List<Sample> samples) {
        List<Window> windows = new ArrayList<>();
        WindowReplay replay = new WindowReplay(SeriesFilter.of(config), windows::add, rejection -> {}, note -> {});
        replay.accept(samples);
        replay.finish();
        return windows;
    }

    /** To three decimals, and null for a gap. */
    static List<Double> each(List<Window> windows, Function<Window, Double> figure) {
        return windows.stream()
                .map(figure)
                .map(value -> value == null ? null : (Double) (Math.round(value * 1000) / 1000.0))
                .toList();
    }

    static List<Double> throughputs(List<Window> windows, String workload) {
        return each(
                windows,
                window -> window.workloads().containsKey(workload)
                        ? window.workloads().get(workload).throughput()
                        : null);
    }
}
