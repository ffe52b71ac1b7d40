package dev.headroom.solver.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.alert.Alert;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployFilesTest {
    private static final Path DEPLOY = Path.of("..", "deploy").toAbsolutePath().normalize();
    private static final Path RULES = DEPLOY.resolve("prometheus/headroom.rules.yml");

    @Test
    void theAlertingRulesPassTheirTests() throws Exception {
        Process promtool = new ProcessBuilder(
                        Served.program("promtool").toString(),
                        "test",
                        "rules",
                        RULES.resolveSibling("headroom.rules.test.yml").toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(promtool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(promtool.waitFor()).as(output).isZero();
    }

    @Test
    void theRulesCoverEveryAlertAndUseOnlyMetricsThatExist() throws IOException {
        String rules = Files.readString(RULES);
        Stream.of(Alert.Name.values()).forEach(name -> assertThat(rules).contains("alert: " + name.title()));
        try (Served served = new Served().filled()) {
            String metrics = served.get("/metrics").body();
            assertThat(Pattern.compile("\\(headroom_\\w+")
                            .matcher(rules)
                            .results()
                            .map(found -> found.group().substring(1)))
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(metrics).contains("\n" + name + "{"));
        }
    }

    @Test
    void everyQueryOfTheGrafanaDashboardFindsSeriesInARealPrometheus(@TempDir Path folder) throws Exception {
        Path program = Served.program("prometheus");
        List<String> queries = Served.json(Files.readString(DEPLOY.resolve("grafana/headroom.json")))
                .findValuesAsText("expr");
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (Served served = new Served().filled()) {
            Path config =
                    Files.writeString(folder.resolve("prometheus.yml"), """
                    global: {scrape_interval: 1s}
                    rule_files: ["%s"]
                    scrape_configs: [{job_name: headroom, static_configs: [{targets: ["127.0.0.1:%d"]}]}]
                    """.formatted(RULES, served.server.port()));
            Process prometheus = new ProcessBuilder(
                            program.toString(),
                            "--config.file=" + config,
                            "--storage.tsdb.path=" + folder.resolve("data"),
                            "--web.listen-address=127.0.0.1:" + port)
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
            try {
                HttpClient client = HttpClient.newHttpClient();
                for (int attempt = 0; attempt < 600 && series(client, port, "up == 1") == 0; attempt++) {
                    assertThat(prometheus.waitFor(100, TimeUnit.MILLISECONDS))
                            .as("Prometheus has ended")
                            .isFalse();
                }
                assertThat(queries)
                        .hasSizeGreaterThan(10)
                        .allSatisfy(query -> assertThat(series(client, port, query.replace("$system", "shop")))
                                .as(query)
                                .isPositive());
            } finally {
                prometheus.destroyForcibly().waitFor();
            }
        }
    }

    /** 0 where the query fails, or Prometheus is not up yet. */
    private static int series(HttpClient client, int port, String query) {
        URI address = URI.create(
                "http://127.0.0.1:" + port + "/api/v1/query?query=" + URLEncoder.encode(query, StandardCharsets.UTF_8));
        return client.sendAsync(HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response ->
                        Served.json(response.body()).at("/data/result").size())
                .exceptionally(failure -> 0)
                .join();
    }
}
