package dev.headroom.benchmarks.pipeline;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The windows of one system of the {@link SyntheticFleet}, made without a broker. */
final class SingleSystemReplay {
    static final Instant USUAL_START = Instant.parse("2026-03-01T00:00:00Z");

    private final SyntheticFleet fleet = new SyntheticFleet(1);
    private final List<Series> series = IntStream.range(0, SyntheticFleet.SERIES)
            .mapToObj(index -> SyntheticFleet.series(0, index))
            .toList();
    private final WindowReplay replay;
    private long time;

    SingleSystemReplay(Instant start, Consumer<Window> windows) {
        time = start.toEpochMilli();
        replay = new WindowReplay(
                SeriesFilter.of(Config.parse("fleet", fleet.config())),
                windows,
                System.err::println,
                System.err::println);
    }

    void advance(Duration length) {
        for (long end = time + length.toMillis(); time < end; time += SyntheticFleet.STEP_MILLIS) {
            double[] counters = fleet.advance(0, time);
            List<Sample> samples = new ArrayList<>();
            for (int i = 0; i < counters.length; i++) {
                samples.add(new Sample(series.get(i), time, counters[i]));
            }
            replay.accept(samples);
        }
    }
}
