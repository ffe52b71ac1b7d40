package dev.headroom.ingest.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Recording;
import dev.headroom.ingest.Sample;
import dev.headroom.queueing.document.BadInputException;
import java.io.File;
import java.net.ServerSocket;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class PrometheusReaderTest {
    private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");
    private static final Duration INTERVAL = Duration.ofSeconds(15);
    private static final List<Selector> SELECTORS = List.of(Selector.parse("jobs_total{job=\"web\"}"));

    private final Recording sink = new Recording();

    private void catchUp(PrometheusReader api, int second) throws InterruptedException {
        Duration wait = Duration.ZERO;
        while (wait.isZero()) {
            wait = api.step(sink, START.plusSeconds(second));
        }
    }

    private List<Double> jobs() {
        return sink.samples.stream()
                .filter(sample -> sample.series().name().equals("jobs_total"))
                .map(Sample::value)
                .toList();
    }

    private static String result(String values) {
        return "{\"status\":\"success\",\"data\":{\"result\":[{\"metric\":{\"__name__\":\"jobs_total\"},\"values\":["
                + values + "]}]}}";
    }

    @Test
    void aRealPrometheusGivesEverySampleOnceWithinItsLimit(@TempDir Path folder) throws Exception {
        assumeTrue(isInstalled("prometheus") && isInstalled("promtool"), "prometheus and promtool are not on the PATH");
        StringBuilder text = new StringBuilder();
        for (String job : List.of("web", "other")) {
            IntStream.rangeClosed(1, 720)
                    .forEach(i -> text.append(
                            "jobs_total{job=\"%s\"} %d %d\n".formatted(job, i, START.getEpochSecond() + 15L * i)));
        }
        Files.writeString(folder.resolve("history"), text + "# EOF\n");
        Files.writeString(folder.resolve("prometheus.yml"), "");
        assertThat(new ProcessBuilder("promtool", "tsdb", "create-blocks-from", "openmetrics", "history", "data")
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
        String address;
        try (ServerSocket free = new ServerSocket(0, 1, Stub.LOOPBACK.getAddress())) {
            address = "127.0.0.1:" + free.getLocalPort();
        }
        Process prometheus = new ProcessBuilder(
                        "prometheus",
                        "--config.file=prometheus.yml",
                        "--storage.tsdb.path=data",
                        "--web.listen-address=" + address,
                        "--query.max-samples=100")
                .directory(folder.toFile())
                .start();
        try {
            assertThat(prometheus
                            .errorReader()
                            .lines()
                            .anyMatch(line -> line.contains("ready to receive web requests")))
                    .isTrue();
            assertThat(PrometheusReader.isAt(address, SourceCredentials.NONE)).isTrue();
            PrometheusReader api = PrometheusReader.of(
                    address, SourceCredentials.NONE, SELECTORS, START.minusSeconds(86_400), INTERVAL);

            catchUp(api, 10_000);
            for (int second = 10_007; second < 10_900; second += 20) {
                catchUp(api, second);
            }

            assertThat(jobs())
                    .isEqualTo(IntStream.rangeClosed(1, 720)
                            .asDoubleStream()
                            .boxed()
                            .toList());
            assertThat(sink.notes)
                    .anyMatch(note -> note.contains("% of the history"))
                    .last()
                    .asString()
                    .contains("following");
            api.showNeighbours(sink, START.plusSeconds(60));
            assertThat(sink.samples)
                    .anyMatch(sample -> sample.series().label("job").equals("other") && Double.isNaN(sample.value()));
        } finally {
            prometheus.destroyForcibly().waitFor();
        }
    }

    @Test
    void aSampleThatWasStoredLateIsFetchedAndNoneTwice() throws Exception {
        long t = START.getEpochSecond();
        Deque<String> answers = new ArrayDeque<>(
                List.of("[" + (t + 10) + ",\"1\"]", "[" + (t + 10) + ",\"1\"],[" + (t + 25) + ",\"2\"]"));
        List<String> forms = Collections.synchronizedList(new ArrayList<>());
        try (Stub server = new Stub(request -> {
            forms.add(URLDecoder.decode(
                    new String(request.getRequestBody().readAllBytes(), StandardCharsets.UTF_8),
                    StandardCharsets.UTF_8));
            return new Stub.Answer(200, result(answers.pop()));
        })) {
            PrometheusReader api =
                    PrometheusReader.of(server.address(), SourceCredentials.NONE, SELECTORS, START, INTERVAL);
            catchUp(api, 30);
            catchUp(api, 45);

            assertThat(jobs()).containsExactly(1.0, 2.0);
            assertThat(api.position()).isEqualTo(START.plusSeconds(45));
            assertThat(forms.get(1))
                    .startsWith("query={__name__=~\"jobs[_.]total\",job=\"web\"}[135001ms]&time=2026-01-05T00:00:45Z");
        }
    }

    @Test
    void faultsAreWaitedOutWithBackoffAndThePositionHolds() throws Exception {
        Deque<Integer> statuses = new ArrayDeque<>(List.of(503, 502, 429, 200));
        Set<String> headers = ConcurrentHashMap.newKeySet();
        try (Stub server = new Stub(request -> {
            headers.add(request.getRequestHeaders().getFirst("Authorization") + " "
                    + request.getRequestHeaders().getFirst("X-Scope-OrgID"));
            if (statuses.peek() == 429) {
                request.getResponseHeaders().add("Retry-After", "30");
            }
            return new Stub.Answer(statuses.pop(), result(""));
        })) {
            PrometheusReader api = PrometheusReader.of(
                    server.address(),
                    new SourceCredentials(() -> "Bearer t", "team", null, Map.of()),
                    SELECTORS,
                    START,
                    INTERVAL);
            Instant now = START.plusSeconds(60);

            assertThat(List.of(api.step(sink, now), api.step(sink, now), api.step(sink, now)))
                    .extracting(Duration::toSeconds)
                    .containsExactly(1L, 2L, 30L);
            assertThat(api.position()).isEqualTo(START);
            assertThat(api.step(sink, now)).isEqualTo(INTERVAL);
            assertThat(headers).containsExactly("Bearer t team");
        }
    }

    @Test
    void aLimitThatIsNamedAfterALongSelectorHalvesTheStep() throws Exception {
        String error = "{\"status\":\"error\",\"error\":\"cannot execute {__name__=~" + "a|".repeat(2000)
                + "}: the number of samples exceeds -search.maxSamplesPerQuery\"}";
        Deque<Stub.Answer> answers =
                new ArrayDeque<>(List.of(new Stub.Answer(422, error), new Stub.Answer(200, result(""))));
        try (Stub server = new Stub(request -> answers.pop())) {
            PrometheusReader api =
                    PrometheusReader.of(server.address(), SourceCredentials.NONE, SELECTORS, START, INTERVAL);

            api.step(sink, START.plusSeconds(3600));
            api.step(sink, START.plusSeconds(3600));

            assertThat(api.position()).isEqualTo(START.plusSeconds(300));
        }
    }

    @Test
    void aServerThatTakesNoPatternForANameIsAskedByNameWithTheGivenHeaders() throws Exception {
        try (Stub server = new Stub(request -> {
            String form = URLDecoder.decode(
                    new String(request.getRequestBody().readAllBytes(), StandardCharsets.UTF_8),
                    StandardCharsets.UTF_8);
            if (!"7".equals(request.getRequestHeaders().getFirst("X-Project"))) {
                return new Stub.Answer(403, "");
            }
            if (form.contains("__name__=~")) {
                return new Stub.Answer(400, "{\"error\":\"=~ is an unsupported matchtype for the __name__ label\"}");
            }
            return new Stub.Answer(
                    200,
                    form.isEmpty()
                            ? "{\"data\":[\"jobs_total\",\"other\"]}"
                            : result(
                                    form.contains("{__name__=\"jobs_total\",zone=\"a\"}")
                                            ? "[" + (START.getEpochSecond() + 10) + ",\"1\"]"
                                            : ""));
        })) {
            SourceCredentials access = new SourceCredentials(() -> "", null, null, Map.of("X-Project", "7"));
            catchUp(
                    PrometheusReader.of(server.address(), access, SELECTORS, START, INTERVAL)
                            .once(List.of(",zone=\"a\"")),
                    30);

            assertThat(jobs()).containsExactly(1.0);
        }
    }

    @Test
    void aServerThatKeepsNothingOldIsStillRecognised() throws Exception {
        try (Stub server = new Stub(
                request -> new Stub.Answer(
                        200,
                        new String(request.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)
                                        .contains("time=1970")
                                ? "{\"data\":{\"result\":[]}}"
                                : "{\"data\":{\"resultType\":\"vector\",\"result\":[{\"metric\":{},\"value\":[1800000000,\"1\"]}]}}"))) {
            assertThat(PrometheusReader.isAt(server.address(), SourceCredentials.NONE))
                    .isTrue();
        }
    }

    @Test
    void aWarningOfMissingDataIsPassedOn() throws Exception {
        try (Stub server = new Stub(
                request -> new Stub.Answer(200, "{\"data\":{\"result\":[]},\"warnings\":[\"a store is down\"]}"))) {
            catchUp(PrometheusReader.of(server.address(), SourceCredentials.NONE, SELECTORS, START, INTERVAL), 30);

            assertThat(sink.rejections).singleElement().asString().contains("incomplete: a store is down");
        }
    }

    @Test
    void aServerThatRefusesFromTheStartIsBadInput() throws Exception {
        try (Stub server = new Stub(request -> new Stub.Answer(401, ""))) {
            PrometheusReader api =
                    PrometheusReader.of(server.address(), SourceCredentials.NONE, SELECTORS, START, INTERVAL);

            assertThatThrownBy(() -> api.step(sink, START))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("credentials");
        }
    }

    private static boolean isInstalled(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
