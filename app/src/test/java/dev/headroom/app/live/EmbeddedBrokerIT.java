package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Web;
import dev.headroom.contracts.Topics;
import dev.headroom.queueing.document.BadInputException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class EmbeddedBrokerIT extends PipelineContract {
    @Override
    InstanceSettings.Kafka kafka() {
        return InstanceSettings.Kafka.EMBEDDED;
    }

    @Test
    void aRealPrometheusScrapesTheAnswers() throws Exception {
        Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                scrape_configs:
                  - {job_name: headroom, scrape_interval: 1s, static_configs: [{targets: ['%s']}]}
                """.formatted(
                        instance.address().getAuthority()));
        String address = "127.0.0.1:" + Child.freePort();
        try (Child prometheus = Child.program(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("tsdb"),
                "--web.listen-address=" + address)) {
            prometheus.awaitOutput("ready to receive");
            String query = "http://" + address + "/api/v1/query?query="
                    + URLEncoder.encode("headroom_bottleneck == 1", StandardCharsets.UTF_8);
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(Web.json(query).findValuesAsText("resource"))
                            .containsExactly("disk"));
        }
    }

    @Test
    void promtoolFindsNothingWrongWithTheMetrics() throws Exception {
        String metrics = Web.get(instance.address().resolve("/metrics")).body();
        assertThat(metrics)
                .contains(
                        "headroom_capacity_requests_per_second",
                        "headroom_stage_lag_records",
                        "headroom_stage_seconds_sum",
                        "headroom_dropped_samples_total");
        try (Child promtool = Child.program("promtool", "check", "metrics")) {
            try (OutputStream input = promtool.process().getOutputStream()) {
                input.write(metrics.getBytes(StandardCharsets.UTF_8));
            }
            assertThat(promtool.succeed()).isBlank();
        }
    }

    @Test
    void kcatReadsProjectionsAndAlerts() throws Exception {
        assertThat(firstWithKcat(Topics.PROJECTIONS).get("system").asText()).isEqualTo("shop");
        assertThat(firstWithKcat(Topics.ALERTS).at("/labels/to").asText()).isEqualTo("disk");
    }

    private JsonNode firstWithKcat(String topic) throws Exception {
        try (Child kcat =
                Child.program("kcat", "-C", "-q", "-b", instance.cluster().address(), "-t", topic, "-c", 1)) {
            return Web.parse(kcat.succeed());
        }
    }

    @Test
    void aSecondInstanceOnTheSameFolderIsRefused() {
        assertThatThrownBy(() -> RunningInstance.start(settings))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("another Headroom is using this folder");
    }

    @Test
    void itIsReady() {
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(
                                Web.get(instance.address().resolve("/readyz")).statusCode())
                        .isEqualTo(200));
    }
}
