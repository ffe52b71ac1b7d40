package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.kafka.EmbeddedBroker;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.live.CloseableStack;
import dev.headroom.app.replay.OfflinePipeline;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.ingest.history.HistoryOptions;
import dev.headroom.ingest.history.HistoryReader;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.solver.web.ApiRoutes;
import io.javalin.Javalin;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's {@code console} blocks, with the addresses in them replaced by those of real servers on loopback. */
class LiveManualIT {
    private static final Path EXAMPLE = ManualPage.ROOT.resolve("examples/history");

    /**
     * {@code ArchiveIT} runs the demo, and {@code KubernetesIT} the cluster's commands. The rest are this very build, or benchmarks, whose
     * names {@code DocumentedBenchmarksTest} checks.
     */
    private static final Pattern NOT_RUN =
            Pattern.compile("(mvn|kubectl|helm|\\./headroom demo|(\\w*JAVA_OPTS=.*)?benchmarks/run)\\b.*");

    private static final Pattern ADDRESS = Pattern.compile("[\\w.-]+:\\d{4,5}\\b");
    private static final CloseableStack PARTS = new CloseableStack();
    private static final Map<String, String> ADDRESSES = new LinkedHashMap<>();

    @TempDir
    static Path folder;

    @BeforeAll
    static void startTheServers() throws Exception {
        Child.require("prometheus", "promtool", "prometheus-alertmanager", "kcat", "curl", "jq");
        Files.copy(EXAMPLE.resolve("headroom.yaml"), folder.resolve("headroom.yaml"));
        String alertmanager = startAlertmanager();
        String headroom = serveTheExamples();
        ADDRESSES.putAll(Map.of(
                "localhost:9090",
                startPrometheus(),
                "kafka:9092",
                startBroker(),
                "am-1:9093",
                alertmanager,
                "am-2:9093",
                alertmanager,
                "127.0.0.1:9740",
                headroom,
                "localhost:8080",
                headroom));
    }

    @AfterAll
    static void stop() {
        PARTS.close();
    }

    @TestFactory
    Stream<DynamicTest> commandsRun() throws IOException {
        Set<String> seen = new HashSet<>();
        Stream<String> commands = ManualPage.all().stream()
                .flatMap(page -> page.consoleCommands().stream())
                .filter(command -> !NOT_RUN.matcher(command).matches() && seen.add(command));
        return DynamicTest.stream(commands, command -> command, LiveManualIT::run);
    }

    private static void run(String command) throws Exception {
        String local = ADDRESS.matcher(command).replaceAll(address -> {
            assertThat(ADDRESSES).containsKey(address.group());
            return ADDRESSES.get(address.group());
        });
        boolean serves = command.startsWith("./headroom run");
        String line = serves
                ? "exec " + local + " --listen 0 --data-dir " + Files.createTempDirectory(folder, "data")
                : local;
        try (Child child = Child.start(ManualPage.shell(folder, line))) {
            if (serves) {
                child.awaitOutput("Dashboard and API: (\\S+)");
                child.process().toHandle().destroy();
            }
            assertThat(child.succeed()).doesNotContain("Exception");
        }
    }

    private static String startBroker() throws Exception {
        EmbeddedBroker broker = PARTS.add(EmbeddedBroker.start(folder.resolve("broker"), 0));
        try (Admin admin = new KafkaCluster(broker.address()).admin()) {
            admin.createTopics(
                            List.of(new NewTopic("metrics", 1, (short) 1), new NewTopic(Topics.ALERTS, 12, (short) 1)))
                    .all()
                    .get();
        }
        return broker.address();
    }

    private static String startAlertmanager() throws IOException {
        String address = "127.0.0.1:" + Child.freePort();
        Path config = Files.writeString(
                folder.resolve("alertmanager.yml"), "route: {receiver: none}\nreceivers: [{name: none}]\n");
        PARTS.add(Child.program(
                "prometheus-alertmanager",
                "--config.file=" + config,
                "--storage.path=" + folder.resolve("alerts"),
                "--cluster.listen-address=",
                "--web.listen-address=" + address));
        return address;
    }

    /** With the last three hours of one service in the namespace shop. */
    private static String startPrometheus() throws Exception {
        StringBuilder history = new StringBuilder();
        long start = Instant.now().getEpochSecond() - 3 * 3600;
        Map.of("http_request_duration_seconds_count", 1.0, "process_cpu_seconds_total", 0.01)
                .forEach((metric, each) -> {
                    for (int minute = 0; minute < 180; minute++) {
                        history.append("%s{job=\"web\",namespace=\"shop\"} %s %d\n"
                                .formatted(
                                        metric,
                                        each * (1200 * minute + 3000 * Math.sin(minute / 9.0)),
                                        start + 60 * minute));
                    }
                });
        Path data = folder.resolve("tsdb");
        try (Child backfill = Child.program(
                "promtool",
                "tsdb",
                "create-blocks-from",
                "openmetrics",
                Files.writeString(folder.resolve("history.txt"), history + "# EOF\n"),
                data)) {
            backfill.succeed();
        }
        String address = "127.0.0.1:" + Child.freePort();
        PARTS.add(Child.program(
                "prometheus",
                "--config.file=" + Files.writeString(folder.resolve("prometheus.yml"), "global: {}\n"),
                "--storage.tsdb.path=" + data,
                "--web.listen-address=" + address));
        await().atMost(Child.PATIENCE)
                .ignoreExceptions()
                .until(() -> Web.get("http://" + address + "/-/ready").statusCode() == 200);
        return address;
    }

    /** Headroom's own routes, answering for the example shop and a recorded service, and beside them a saved scrape. */
    private static String serveTheExamples() throws IOException {
        OfflinePipeline pipeline = new OfflinePipeline();
        replay(SeriesFilter.of(Config.read(EXAMPLE.resolve("headroom.yaml"))), EXAMPLE.resolve("shop.csv"), pipeline);
        replay(
                SeriesFilter.discovering(new Discovery(List.of(), null, null)),
                ManualPage.ROOT.resolve("benchmarks/recordings/spring-pool/history.csv.gz"),
                pipeline);
        String scrape = Files.readString(ManualPage.ROOT.resolve("examples/discovery/scrape.txt"));
        Javalin server = Javalin.create(config -> {
                    new ApiRoutes(pipeline.fleet(), new PrometheusMeterRegistry(PrometheusConfig.DEFAULT))
                            .register(config);
                    config.routes.get("/actuator/prometheus", request -> request.result(scrape));
                })
                .start("127.0.0.1", 0);
        PARTS.add((AutoCloseable) server::stop);
        return "127.0.0.1:" + server.port();
    }

    private static void replay(SeriesFilter filter, Path history, OfflinePipeline pipeline) throws IOException {
        WindowReplay replay = new WindowReplay(filter, pipeline, rejection -> {}, note -> {});
        new HistoryReader(List.of(history), HistoryOptions.NONE).read(replay);
        replay.finish();
    }
}
