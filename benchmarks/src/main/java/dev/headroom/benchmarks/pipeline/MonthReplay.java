package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.replay.OfflinePipeline;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A month of one system's samples through all four stages' logic, with the live heap and the cost of each stretch. */
public final class MonthReplay {
    private static final int DAYS = 30;
    private static final int DAYS_PER_LINE = 5;
    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

    private MonthReplay() {}

    public static void main(String[] arguments) {
        SyntheticFleet fleet = new SyntheticFleet(1);
        List<Series> series = IntStream.range(0, SyntheticFleet.SERIES)
                .mapToObj(MonthReplay::series)
                .toList();
        OfflinePipeline pipeline = new OfflinePipeline();
        WindowReplay replay = new WindowReplay(
                SeriesFilter.of(Config.parse("fleet", fleet.config())),
                pipeline,
                System.err::println,
                System.err::println);
        long time = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
        System.out.println("day  live heap  ms/window");
        for (int day = DAYS_PER_LINE; day <= DAYS; day += DAYS_PER_LINE) {
            long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            for (long end = time + DAYS_PER_LINE * DAY_MILLIS; time < end; time += SyntheticFleet.STEP_MILLIS) {
                double[] counters = fleet.advance(0, time);
                List<Sample> samples = new ArrayList<>();
                for (int i = 0; i < counters.length; i++) {
                    samples.add(new Sample(series.get(i), time, counters[i]));
                }
                replay.accept(samples);
            }
            double millis = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu) / 1e6;
            System.gc();
            System.out.printf(
                    "%3d  %6.1f MB  %9.2f%n",
                    day,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0,
                    millis / (DAYS_PER_LINE * 1440));
        }
        pipeline.fleet()
                .systems()
                .forEach(view -> System.out.println(
                        view.headline() + " Alerts raised: " + view.alerts().size() + "."));
    }

    private static Series series(int index) {
        Map<String, String> labels = SyntheticFleet.labels(0, index);
        return Series.of(Objects.requireNonNull(labels.remove("__name__")), labels);
    }
}
