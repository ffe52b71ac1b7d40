package dev.headroom.benchmarks.real;

import dev.headroom.builder.ModelBuilder;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.ingest.history.HistoryOptions;
import dev.headroom.ingest.history.HistoryReader;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.solver.project.ProjectionStage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A recording as windows, found with no config unless its folder has one. */
record RecordedSystem(String name, Recording measured, List<Window> windows) {

    /** Every recording in a folder, by name. */
    static List<RecordedSystem> readAll(Path recordings) throws IOException {
        List<RecordedSystem> systems = new ArrayList<>();
        for (Path folder : list(recordings, "")) {
            if (Files.exists(folder.resolve(Recording.FILE))) {
                systems.add(read(folder));
            }
        }
        return systems;
    }

    static RecordedSystem read(Path folder) throws IOException {
        Path config = folder.resolve("headroom.yaml");
        SeriesFilter filter = Files.exists(config)
                ? SeriesFilter.of(Config.read(config))
                : SeriesFilter.discovering(new Discovery(List.of(), null, null));
        Map<String, List<Window>> bySystem = new TreeMap<>();
        WindowReplay replay = new WindowReplay(
                filter,
                window -> bySystem.computeIfAbsent(window.system(), system -> new ArrayList<>())
                        .add(window),
                rejection -> System.err.println(rejection.source() + ": " + rejection.reason()),
                System.err::println);
        new HistoryReader(list(folder, "history"), HistoryOptions.NONE).read(replay);
        replay.finish();
        // A proxy is a system too, but the one that is studied is behind it.
        List<Window> windows = bySystem.entrySet().stream()
                .filter(system -> !system.getKey().equals(StudiedPrograms.PROXY))
                .findFirst()
                .orElseThrow(() -> new IOException(folder + ": no system was recognised."))
                .getValue();
        Recording measured = Json.read(Files.readAllBytes(folder.resolve(Recording.FILE)), Recording.class);
        return new RecordedSystem(folder.getFileName().toString(), measured, windows);
    }

    /** The answer after the last window. */
    Projection analyze(SaturationPrior prior) {
        Stage<Window, Assessment> builder = ModelBuilder.withPrior(prior).resume(name, null);
        List<Assessment> assessments = windows.stream()
                .flatMap(window -> builder.accept(window).stream())
                .toList();
        return ProjectionStage.FACTORY
                .resume(name, null)
                .accept(assessments.get(assessments.size() - 1))
                .get(0);
    }

    private static List<Path> list(Path folder, String prefix) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(entry -> entry.getFileName().toString().startsWith(prefix))
                    .sorted()
                    .toList();
        }
    }
}
