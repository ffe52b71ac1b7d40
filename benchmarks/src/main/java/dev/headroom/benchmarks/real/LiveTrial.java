package dev.headroom.benchmarks.real;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Points {@code ./headroom run --scrape} at real programs under light load, with no config, and holds its answer against
 * their saturation. That is measured before and after each light minute, so that the machine's drift touches both. Headroom is
 * stopped meanwhile and resumes from its data folder, so it never sees any.
 */
public final class LiveTrial {
    private static final List<String> USUAL = List.of("fastify", "caddy-gzip", "spring-pool");
    private static final String ADDRESS = "127.0.0.1:23740";
    private static final int LIGHT_MINUTES = 3;
    private static final int RUNS_EACH_TIME = 2;

    private LiveTrial() {}

    public static void main(String[] names) throws IOException, InterruptedException {
        new ProcessBuilder("./headroom", "--version").inheritIO().start().waitFor();
        List<CapacityScore> scores = new ArrayList<>();
        for (String name : names.length == 0 ? USUAL : List.of(names)) {
            scores.add(trial(StudiedPrograms.named(name)));
        }
        System.out.println(CapacityScore.table(scores));
    }

    private static CapacityScore trial(StudiedProgram program) throws IOException, InterruptedException {
        try (RunningProgram running = RunningProgram.start(program)) {
            List<Double> runs = new ArrayList<>(saturations(running));
            List<String> command = new ArrayList<>(List.of(
                    "./headroom",
                    "run",
                    "--scrape-interval",
                    "1s",
                    "--listen",
                    ADDRESS,
                    "--data-dir",
                    running.folder().resolve("headroom").toString()));
            program.targets()
                    .forEach(target ->
                            command.addAll(List.of("--scrape", target.uri().toString())));
            List<Projection> answers = new ArrayList<>();
            while (answers.size() < LIGHT_MINUTES) {
                answers.add(lightMinute(command, running, Recording.median(runs)));
                runs.addAll(saturations(running));
            }
            Projection answer = answers.get(LIGHT_MINUTES - 1);
            System.out.println(program.name() + " saturated at " + runs + " "
                    + answer.baseline().reasons());
            return CapacityScore.of(program.name(), Recording.median(runs), answer);
        }
    }

    private static Projection lightMinute(List<String> command, RunningProgram running, double saturation)
            throws IOException, InterruptedException {
        Process headroom = new ProcessBuilder(command).inheritIO().start();
        try {
            awaitReady(headroom);
            running.load().lightMinute(saturation);
            String system = Json.read(get("/api/v1/systems"), JsonNode.class)
                    .findValue("system")
                    .asText();
            return Json.read(
                    get("/api/v1/systems/" + URLEncoder.encode(system, StandardCharsets.UTF_8)), Projection.class);
        } finally {
            headroom.destroy();
            headroom.waitFor();
        }
    }

    private static List<Double> saturations(RunningProgram running) throws InterruptedException {
        List<Double> runs = new ArrayList<>();
        while (runs.size() < RUNS_EACH_TIME) {
            runs.add(running.load().saturation(RecordPrograms.SATURATING_SECONDS));
        }
        return runs;
    }

    private static void awaitReady(Process headroom) throws IOException, InterruptedException {
        while (true) {
            try {
                get("/readyz");
                return;
            } catch (IOException notYet) {
                if (headroom.waitFor(1, TimeUnit.SECONDS)) {
                    throw new IOException("Headroom stopped before it was ready.", notYet);
                }
            }
        }
    }

    private static byte[] get(String path) throws IOException {
        try (InputStream body = URI.create("http://" + ADDRESS + path)
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return body.readAllBytes();
        }
    }
}
