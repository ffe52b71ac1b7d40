package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.live.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** What {@code analyze --prometheus} costs on two weeks of a cluster in a real Prometheus: 200 services of five pods, in 1 GB of heap. */
public final class FleetReport {
    static final String PREFIX = "/behind/a/prefix";

    /** @param cpuSeconds of the whole process, with its compiler and its collector */
    record Run(int status, String out, String err, double cpuSeconds) {}

    private FleetReport() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 200;
        Path folder = Files.createTempDirectory("headroom-cluster");
        try (ServerProcess prometheus = backfilled(ClusterHistory.services(count, service -> 5), folder)) {
            long start = System.nanoTime();
            Run run = analyze(folder, "--prometheus", prometheus.url(PREFIX));
            run.out().lines().limit(6).forEach(System.out::println);
            System.out.printf(
                    Locale.ROOT,
                    "%d services, %d validated: %.0f s of Headroom's CPU, %.0f s of Prometheus's, %.0f s by the clock.%n%s",
                    count,
                    run.out()
                            .lines()
                            .filter(line -> line.endsWith(" validated"))
                            .count(),
                    run.cpuSeconds(),
                    prometheus.cpuSeconds(),
                    (System.nanoTime() - start) / 1e9,
                    run.status() == 0 ? "" : run.err());
        } finally {
            DataFolder.delete(folder);
        }
    }

    static ServerProcess backfilled(List<ClusterHistory.Service> services, Path folder)
            throws IOException, InterruptedException {
        Path history = folder.resolve("history");
        Path data = folder.resolve("data");
        ClusterHistory.write(services, Instant.now().truncatedTo(ChronoUnit.HOURS), history);
        Run promtool = run(
                folder,
                List.of(
                        "promtool",
                        "tsdb",
                        "create-blocks-from",
                        "openmetrics",
                        "--max-block-duration=1000h",
                        history.toString(),
                        data.toString()));
        if (promtool.status() != 0) {
            throw new IOException("promtool failed: " + promtool.err());
        }
        return ServerProcess.prometheusOf(data, PREFIX);
    }

    static Run analyze(Path folder, String... flags) throws IOException, InterruptedException {
        // With the options that the launcher gives this command.
        List<String> command = ServerProcess.java(
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:FreqInlineSize=50",
                "-XX:InlineSmallCode=500",
                "-XX:NewRatio=1",
                "-XX:MinHeapFreeRatio=60");
        command.add("analyze");
        command.addAll(List.of(flags));
        return run(folder, command);
    }

    /** A process's CPU time cannot be read once it has ended, so it is read as it runs. */
    private static Run run(Path folder, List<String> command) throws IOException, InterruptedException {
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        Duration cpu = Duration.ZERO;
        while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
            cpu = process.info().totalCpuDuration().orElse(cpu);
        }
        return new Run(process.exitValue(), Files.readString(out), Files.readString(err), cpu.toMillis() / 1000.0);
    }
}
