package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.cli.Main;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Web;
import dev.headroom.demo.PageMix;
import dev.headroom.demo.Shop;
import dev.headroom.demo.ShopTrafficGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus watches the demo's shop and its host. Headroom gets no config, and must find the shop. */
class NoConfigIT {
    private static final int WINDOWS = 20;
    private static final CloseableStack PARTS = new CloseableStack();

    private static Child pushedTo;
    private static String prometheus;

    @TempDir
    static Path folder;

    @BeforeAll
    static void watchTheShop() throws Exception {
        Child.require("prometheus", "prometheus-node-exporter");
        pushedTo = PARTS.add(headroom("pushed"));
        String receiver = address(pushedTo);
        String node = "127.0.0.1:" + Child.freePort();
        PARTS.add(Child.program(
                "prometheus-node-exporter",
                "--web.listen-address=" + node,
                "--collector.disable-defaults",
                "--collector.cpu",
                "--collector.diskstats",
                "--collector.netdev"));
        Shop shop = PARTS.add(Shop.start());
        PARTS.add(new ShopTrafficGenerator(shop)).send(PageMix.EVERYDAY, 25);
        Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                global: {scrape_interval: 500ms}
                scrape_configs:
                  - {job_name: web, static_configs: [{targets: ['%s']}]}
                  - {job_name: search, static_configs: [{targets: ['%s']}]}
                  - {job_name: node, static_configs: [{targets: ['%s']}]}
                remote_write:
                  - {url: '%sapi/v1/write', queue_config: {batch_send_deadline: 200ms}}
                """.formatted(
                        shop.web().getAuthority(), shop.search().getAuthority(), node, receiver));
        prometheus = "127.0.0.1:" + Child.freePort();
        PARTS.add(Child.program(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("tsdb"),
                "--web.listen-address=" + prometheus));
        String scrapes = "http://" + prometheus + "/api/v1/query?query=min(sum_over_time(up%5B1h%5D))";
        await().atMost(Child.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .ignoreExceptions()
                .until(() -> Web.json(scrapes).at("/data/result/0/value/1").asInt() >= 4 * WINDOWS);
    }

    @AfterAll
    static void stop() {
        PARTS.close();
    }

    @Test
    void remoteWriteGivesABaseline() {
        awaitBaseline(pushedTo);
    }

    @Test
    void historyAloneGivesABaseline() throws Exception {
        // Asking only once a day leaves nothing but the history to learn from.
        try (Child reader = headroom("pulled", "--prometheus", "http://" + prometheus, "--scrape-interval", "1d")) {
            awaitBaseline(reader);
        }
    }

    private static Child headroom(String data, String... more) throws IOException {
        return Child.java(
                Main.class,
                Stream.concat(
                                Stream.of("run", "--window", "2s", "--listen", "0", "--data-dir", folder.resolve(data)),
                                Stream.of(more))
                        .toArray());
    }

    private static String address(Child headroom) {
        return headroom.awaitOutput("Dashboard and API: (\\S+)");
    }

    private static void awaitBaseline(Child headroom) {
        String system = address(headroom) + "api/v1/systems/web";
        await().atMost(Child.PATIENCE).pollInterval(Duration.ofMillis(500)).untilAsserted(() -> {
            JsonNode answer = Web.json(system);
            assertThat(answer.at("/baseline/status").asText())
                    .as(headroom.output())
                    .isIn("provisional", "validated");
            assertThat(answer.get("workloads").findValuesAsText("name").toString())
                    .contains("/browse", "/search", "/checkout");
            assertThat(answer.get("resources").findValuesAsText("name").toString())
                    .contains("web-cpu", "search-cpu", "web-db");
        });
    }
}
