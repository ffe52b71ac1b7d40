package dev.headroom.benchmarks.real;

import dev.headroom.contracts.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Records the named programs, or all, into {@code benchmarks/recordings}. Minutes of light load alternate with
 * saturating runs, so that the machine's drift touches both.
 */
public final class RecordPrograms {
    static final Path RECORDINGS = Path.of("benchmarks/recordings");
    static final int SATURATING_SECONDS = 6;

    private static final int LIGHT_MINUTES = 3;
    private static final double[] HEAVIER_LOADS = {0.2, 0.6, 0.8};

    private RecordPrograms() {}

    public static void main(String[] names) throws IOException, InterruptedException {
        for (StudiedProgram program : names.length == 0
                ? StudiedPrograms.ALL
                : Arrays.stream(names).map(StudiedPrograms::named).toList()) {
            record(program);
        }
    }

    private static void record(StudiedProgram program) throws IOException, InterruptedException {
        try (RunningProgram running = RunningProgram.start(program)) {
            LoadGenerator load = running.load();
            ScrapeLog log = new ScrapeLog(program.targets());
            List<Double> runs = new ArrayList<>(List.of(load.saturation(SATURATING_SECONDS)));
            for (int minute = 0; minute < LIGHT_MINUTES; minute++) {
                CompletableFuture<Void> traffic = CompletableFuture.runAsync(
                        () -> load.lightMinute(Recording.median(runs)), task -> new Thread(task).start());
                // Some counters are published a moment late, and must not carry the saturating run into the history.
                Thread.sleep(2000);
                log.recordPeriod(57);
                traffic.join();
                runs.add(load.saturation(SATURATING_SECONDS));
            }
            double saturation = Recording.median(runs);
            List<Recording.ResponseTime> times = Arrays.stream(HEAVIER_LOADS)
                    .map(share -> share * saturation)
                    .mapToObj(rate -> new Recording.ResponseTime(rate, load.responseTime(rate, 5)))
                    .toList();
            Path folder = Files.createDirectories(RECORDINGS.resolve(program.name()));
            log.write(folder.resolve(Recording.HISTORY));
            Files.writeString(
                    folder.resolve(Recording.FILE),
                    Json.pretty(new Recording(Recording.VERSION, program.about(), saturation, runs, times)) + "\n");
            System.out.printf("%s saturates at %.1f requests/s: %s%n", program.name(), saturation, runs);
        }
    }
}
