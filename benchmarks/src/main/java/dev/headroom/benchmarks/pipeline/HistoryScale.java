package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.replay.OfflinePipeline;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.history.HistoryOptions;
import dev.headroom.ingest.history.HistoryReader;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What {@code analyze} costs on a CSV file of 1,000 series at 15 s, for each number of days given: a week and ten
 * weeks by default. A day takes about 50 MB of temporary disk.
 */
public final class HistoryScale {
    private static final int SYSTEMS = 10;
    private static final int WINDOWS_TIMED_TOGETHER = 50;
    private static final long START = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();

    private HistoryScale() {}

    public static void main(String[] arguments) throws IOException {
        System.out.printf(
                "heap limit %d MB%n days  million samples  CPU s to windows  CPU s in all  live heap%n",
                Runtime.getRuntime().maxMemory() >> 20);
        for (String days : arguments.length > 0 ? List.of(arguments) : List.of("7", "70")) {
            Path file = Files.createTempFile("headroom-history", ".csv");
            try {
                measure(file, Double.parseDouble(days));
            } finally {
                Files.delete(file);
            }
        }
    }

    private static void measure(Path file, double days) throws IOException {
        SyntheticFleet fleet = new SyntheticFleet(SYSTEMS);
        long rows = Math.round(days * Duration.ofDays(1).toMillis() / SyntheticFleet.STEP_MILLIS);
        write(file, fleet, rows);
        OfflinePipeline pipeline = new OfflinePipeline();
        List<Window> closed = new ArrayList<>();
        long[] afterWindows = {0};
        // Reading the thread's clock takes a twentieth as long as a window does, so windows are timed in runs.
        Runnable model = () -> {
            long before = cpuNanos();
            closed.forEach(pipeline);
            closed.clear();
            afterWindows[0] += cpuNanos() - before;
        };
        Consumer<Window> timed = window -> {
            closed.add(window);
            if (closed.size() == WINDOWS_TIMED_TOGETHER) {
                model.run();
            }
        };
        WindowReplay replay = new WindowReplay(
                SeriesFilter.of(Config.parse("fleet", fleet.config())), timed, System.err::println, note -> {});
        long start = cpuNanos();
        new HistoryReader(List.of(file), HistoryOptions.NONE).read(replay);
        model.run();
        long beforeAnswers = cpuNanos();
        pipeline.fleet();
        afterWindows[0] += cpuNanos() - beforeAnswers;
        long all = cpuNanos() - start;
        long heap = LiveHeap.bytes();
        replay.finish();
        System.out.printf(
                "%5.1f  %15.1f  %16.1f  %12.1f  %6d MB%n",
                days,
                rows * SYSTEMS * SyntheticFleet.SERIES / 1e6,
                (all - afterWindows[0]) / 1e9,
                all / 1e9,
                heap >> 20);
    }

    private static void write(Path file, SyntheticFleet fleet, long rows) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("time");
            for (int column = 0; column < SYSTEMS * SyntheticFleet.SERIES; column++) {
                Series series = SyntheticFleet.series(column / SyntheticFleet.SERIES, column % SyntheticFleet.SERIES);
                out.write(",\"" + series.toString().replace("\"", "\"\"") + '"');
            }
            for (long row = 0; row < rows; row++) {
                long millis = START + row * SyntheticFleet.STEP_MILLIS;
                StringBuilder line = new StringBuilder("\n").append(Instant.ofEpochMilli(millis));
                for (int system = 0; system < SYSTEMS; system++) {
                    for (double counter : fleet.advance(system, millis)) {
                        long hundredths = Math.round(100 * counter);
                        line.append(',')
                                .append(hundredths / 100)
                                .append('.')
                                .append(hundredths / 10 % 10)
                                .append(hundredths % 10);
                    }
                }
                out.append(line);
            }
        }
    }

    private static long cpuNanos() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
