package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headroom.app.cli.Invocation;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Records;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.intake.PulledSources;
import dev.headroom.app.streams.StageName;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What a live run must do on any broker, from adapter records on an unkeyed topic with a bad record among them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class PipelineContract {
    private static final int MINUTES = 75;
    private static final int PARTITIONS = 3;

    RunningInstance instance;
    InstanceSettings settings;
    Path folder;
    private JsonNode analyzed;

    abstract InstanceSettings.Kafka kafka();

    @BeforeAll
    void runLiveAndAnalyze(@TempDir Path temporary) throws Exception {
        folder = temporary;
        Path config = Files.writeString(folder.resolve("headroom.yaml"), ShopHistory.config("shop"));
        // Old enough to be read as a history, and recent enough for its answers to be served as metrics.
        Instant end = Instant.now().truncatedTo(ChronoUnit.MINUTES).minus(Duration.ofMinutes(20));
        Duration shift = Duration.between(ShopHistory.START.plus(Duration.ofMinutes(MINUTES)), end);
        List<ShopHistory.Reading> readings = ShopHistory.scrapes("shop", MINUTES + 3).stream()
                .flatMap(List::stream)
                .map(r -> new ShopHistory.Reading(r.system(), r.name(), r.label(), r.at().plus(shift), r.value()))
                .toList();
        settings = new InstanceSettings(
                () -> new InstanceSettings.Inputs(
                        SeriesFilter.of(Config.read(config)), PulledSources.reading(List.of("metrics"))),
                kafka(),
                EnumSet.allOf(StageName.class),
                InstanceSettings.Http.onLoopback(0),
                List.of(),
                folder.resolve("data"));
        instance = RunningInstance.start(settings);
        produce(readings);

        // A live window closes only when later samples come, so the live run is given a little more than the file.
        Path file = Files.write(
                folder.resolve("history.jsonl"),
                readings.stream()
                        .filter(r -> !r.at().isAfter(end))
                        .map(ShopHistory.Reading::adapterRecord)
                        .toList());
        analyzed = Invocation.of("analyze", file, "--config", config, "--json")
                .json()
                .at("/systems/shop");
        await().atMost(Child.PATIENCE)
                .until(() -> instance.fleet()
                        .system("shop")
                        .filter(view -> view.projection().at().isAfter(end)
                                && !view.alerts().isEmpty())
                        .isPresent());
    }

    private void produce(List<ShopHistory.Reading> readings) throws Exception {
        try (Admin admin = instance.cluster().admin()) {
            admin.createTopics(List.of(new NewTopic("metrics", PARTITIONS, (short) 1)))
                    .all()
                    .get();
        }
        try (KafkaProducer<String, String> producer = new KafkaProducer<>(
                instance.cluster().settings(Map.of("transactional.id", "adapter")),
                new StringSerializer(),
                new StringSerializer())) {
            // One transaction makes the whole history appear at once, as to a reader that is catching up.
            producer.initTransactions();
            producer.beginTransaction();
            Random random = new Random(1);
            long now = System.currentTimeMillis() - readings.size();
            producer.send(new ProducerRecord<>("metrics", 0, now, null, "{\"name\": \"cut short"));
            for (ShopHistory.Reading reading : readings) {
                producer.send(new ProducerRecord<>(
                        "metrics", random.nextInt(PARTITIONS), now++, null, reading.adapterRecord()));
            }
            producer.commitTransaction();
        }
    }

    @AfterAll
    void stop() {
        if (instance != null) {
            instance.close();
        }
    }

    @Test
    void theLiveRunGivesTheBaselineAndProjectionThatAnalyzeGives() {
        JsonNode live = Records.on(instance.cluster(), Topics.PROJECTIONS, "shop").stream()
                .filter(projection -> projection.get("at").equals(analyzed.get("at")))
                .findFirst()
                .orElseThrow();
        assertThat(live.at("/baseline/status").asText()).isEqualTo("validated");
        assertThat(live.get("bottleneck").asText()).isEqualTo("disk");
        assertThat((Object) live)
                .isEqualTo(((ObjectNode) analyzed.deepCopy())
                        .without(List.of(
                                "headline",
                                "remedy",
                                "silent",
                                "alerts",
                                "scalingNotes",
                                "sharedLimits",
                                "leftOutNote")));
    }

    @Test
    void theLiveRunRaisesTheAlertsThatAnalyzeRaises() {
        assertThat(analyzed.get("alerts").findValuesAsText("name")).containsExactly("BottleneckShift", "CapacityDrop");
        assertThat(Records.on(instance.cluster(), Topics.ALERTS, "shop").get(0).get("startsAt"))
                .isEqualTo(analyzed.at("/alerts/0/startsAt"));
        assertThat(Web.parse(Json.pretty(
                                instance.fleet().system("shop").orElseThrow().alerts()))
                        .toString())
                .isEqualTo(analyzed.get("alerts").toString());
    }

    @Test
    void aBadRecordIsRejectedWithItsPlaceAndCounted() throws Exception {
        assertThat(Records.on(instance.cluster(), Topics.REJECTED, null))
                .singleElement()
                .satisfies(rejection -> {
                    assertThat(rejection.get("source").asText()).startsWith("metrics-0@");
                    assertThat(rejection.get("input").asText()).contains("cut short");
                });
        assertThat(Web.get(instance.address().resolve("/metrics")).body())
                .contains("headroom_rejected_records_total{stage=\"door\"} 1.0");
    }
}
