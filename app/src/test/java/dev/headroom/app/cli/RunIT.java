package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.ingest.IngestLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code headroom run} as a process, in 512 MB of heap. */
class RunIT {
    @TempDir
    Path folder;

    private Child run() throws IOException {
        return run(ShopHistory.config("shop"));
    }

    private Child run(String yaml) throws IOException {
        Path config = Files.writeString(folder.resolve("headroom.yaml"), yaml);
        return Child.java(Main.class, "run", "--config", config, "--listen", "0", "--data-dir", folder.resolve("data"));
    }

    private static String address(Child headroom) {
        return headroom.awaitOutput("Dashboard and API: (\\S+)");
    }

    @Test
    void itStopsCleanlyOnSigtermAndResumesWithItsBaselineAfterThatAndAfterAKillAndAWrongConfig() throws Exception {
        List<List<ShopHistory.Reading>> scrapes = ShopHistory.scrapes("shop", 75);
        try (Child first = run()) {
            push(first, scrapes.subList(0, 160));
            awaitValidated(first, 38);
            first.process().destroy();
            assertThat(first.succeed().lines().toList())
                    .hasSizeLessThan(10)
                    .allMatch(line -> line.matches("\\S+Z INFO .*"))
                    .last()
                    .asString()
                    .endsWith("Stopped.");
        }
        try (Child second = run()) {
            awaitValidated(second, 38);
            push(second, scrapes.subList(160, 170));
        }
        try (Child mistaken = run("systems: {shop: {windw: 1m}}")) {
            assertThat(mistaken.process().waitFor(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            assertThat(mistaken.process().exitValue()).isEqualTo(2);
            assertThat(mistaken.output()).contains("headroom.yaml", "windw").doesNotContain("Exception");
        }
        try (Child third = run()) {
            push(third, scrapes.subList(170, 180));
            awaitValidated(third, 43);
        }
    }

    private static void push(Child headroom, List<List<ShopHistory.Reading>> scrapes) {
        String request =
                ShopHistory.otlpRequest(scrapes.stream().flatMap(List::stream).toList());
        String url = address(headroom) + "v1/metrics";
        await().atMost(Child.PATIENCE).until(() -> Web.postJson(url, request).statusCode() == 200);
    }

    private static void awaitValidated(Child headroom, int minutes) {
        String url = address(headroom) + "api/v1/systems/shop";
        await().atMost(Child.PATIENCE).untilAsserted(() -> {
            JsonNode answer = Web.json(url);
            assertThat(answer.at("/baseline/status").asText())
                    .as(headroom.output())
                    .isEqualTo("validated");
            assertThat(Instant.parse(answer.get("at").asText()))
                    .isAfterOrEqualTo(ShopHistory.START.plus(Duration.ofMinutes(minutes)));
        });
    }

    @Test
    void requestsPastALimitAreRefusedManyAtOnceAndItGoesOnAnswering() throws Exception {
        try (Child headroom = run()) {
            String otlp = address(headroom) + "v1/metrics";
            byte[] bomb = gzip(" ".repeat(IngestLimits.DECOMPRESSED_BYTES + 1));
            assertThat(Web.post(otlp, bomb)).satisfies(reply -> {
                assertThat(reply.statusCode()).isEqualTo(413);
                assertThat(reply.body()).contains((IngestLimits.DECOMPRESSED_BYTES >> 20) + " MB");
            });
            assertThat(announce(URI.create(otlp), IngestLimits.BODY_BYTES + 1)).contains(" 413 ");
            assertThat(Web.postJson(otlp, "{\"a\":".repeat(10_000)).statusCode())
                    .isIn(400, 413);
            assertThat(Web.post(
                                    otlp.replace("v1/metrics", "api/v1/write"),
                                    new byte[1],
                                    "Content-Type",
                                    "application/x-protobuf;proto=other")
                            .statusCode())
                    .isEqualTo(415);

            byte[] manyValues =
                    gzip("{\"resourceMetrics\":[" + "{},".repeat(IngestLimits.DECOMPRESSED_BYTES / 3 - 10) + "{}]}");
            List<Callable<Integer>> senders = IntStream.range(0, 8)
                    .<Callable<Integer>>mapToObj(i ->
                            () -> Web.post(otlp, i % 2 == 0 ? bomb : manyValues).statusCode())
                    .toList();
            ExecutorService threads = Executors.newCachedThreadPool();
            for (var status : threads.invokeAll(senders)) {
                assertThat(status.get()).as(headroom.output()).isIn(200, 413, 503);
            }
            threads.shutdown();
            push(headroom, ShopHistory.scrapes("shop", 1));
        }
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    /** Sends a request's head and first byte, and returns the status line. */
    private static String announce(URI url, int length) throws IOException {
        try (Socket socket = new Socket(url.getHost(), url.getPort())) {
            socket.getOutputStream()
                    .write("POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n{"
                            .formatted(url.getPath(), length)
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readNBytes(20), StandardCharsets.UTF_8);
        }
    }
}
