package dev.headroom.app.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.app.kafka.SourcePositions;
import dev.headroom.app.live.DataFolder;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each folder under {@code src/test/resources/stored} is what one release left behind in the middle of a run. Every
 * later build must open all of them whole and carry on. A folder is never changed; {@code -Dstored=NAME} adds one.
 */
class StoredFormatsTest {
    private static final Path STORED = Path.of("src/test/resources/stored");
    private static final Map<String, Class<?>> RECORDS = Map.of(
            Topics.WINDOWS,
            Window.class,
            Topics.BASELINES,
            Assessment.class,
            Topics.PROJECTIONS,
            Projection.class,
            Topics.ALERTS,
            Alert.class,
            Topics.REJECTED,
            Rejection.class);
    private static final int MINUTES = 75;
    private static final int MINUTES_UNREAD = 5;

    static Stream<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(STORED)) {
            return folders.sorted().toList().stream();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void everyTopicRecordIsReadWholeAndStillFitsItsSchema(Path release) throws IOException {
        for (Map.Entry<String, Class<?>> topic : RECORDS.entrySet()) {
            byte[] stored = Files.readAllBytes(release.resolve(topic.getKey() + ".json"));
            byte[] rewritten = Json.write(Json.read(stored, topic.getValue()));
            assertHolds(Json.read(rewritten, JsonNode.class), Json.read(stored, JsonNode.class), topic.getKey());
            assertFitsSchema(new OutgoingRecord(topic.getKey(), "shop", stored));
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theStagesCarryOnFromTheirStateWithTheSamplesLeftUnread(Path release) throws IOException {
        StagesInMemory stages = StagesInMemory.all();
        read(release.resolve("changelogs.jsonl")).forEach(stages::restore);
        List<OutgoingRecord> outputs = read(release.resolve(Topics.SAMPLES + ".jsonl")).stream()
                .flatMap(batch -> stages.send(batch).stream())
                .toList();
        Projection before =
                Json.read(Files.readAllBytes(release.resolve(Topics.PROJECTIONS + ".json")), Projection.class);
        List<Projection> after = outputs.stream()
                .filter(output -> output.topic().equals(Topics.PROJECTIONS))
                .map(output -> Json.read(output.value(), Projection.class))
                .toList();

        assertThat(outputs).extracting(OutgoingRecord::topic).doesNotContain(Topics.REJECTED, Topics.ALERTS);
        assertThat(after).hasSize(MINUTES_UNREAD).allSatisfy(projection -> {
            assertThat(projection.validated()).isTrue();
            assertThat(projection.missing()).isEmpty();
            assertThat(projection.bottleneck()).isEqualTo(before.bottleneck());
            assertThat(projection.baseline().revision())
                    .isGreaterThanOrEqualTo(before.baseline().revision());
        });
        assertThat(after.get(0).at()).isEqualTo(before.at().plusSeconds(60));
        outputs.forEach(StoredFormatsTest::assertFitsSchema);
    }

    @ParameterizedTest
    @MethodSource("releases")
    void anAlertThatWasFiringIsNeitherRepeatedNorLeftUnresolved(Path release) throws IOException {
        Alert firing = Json.read(Files.readAllBytes(release.resolve(Topics.ALERTS + ".json")), Alert.class);
        assertThat(firing.endsAt()).isNull();
        StagesInMemory stages = StagesInMemory.all();
        read(release.resolve("changelogs.jsonl")).forEach(stages::restore);
        ObjectNode projection =
                Json.read(Files.readAllBytes(release.resolve(Topics.PROJECTIONS + ".json")), ObjectNode.class);
        Instant upgraded = Instant.parse(projection.get("at").asText());

        List<Alert> written = IntStream.rangeClosed(1, 48 * 6)
                .mapToObj(step -> Json.write(
                        projection.put("at", upgraded.plusSeconds(600L * step).toString())))
                .flatMap(value -> stages.send(new OutgoingRecord(Topics.PROJECTIONS, "shop", value)).stream())
                .map(output -> Json.read(output.value(), Alert.class))
                .toList();

        assertThat(written).allMatch(alert -> alert.endsAt() != null);
        assertThat(written)
                .filteredOn(alert -> alert.identity().equals(firing.identity()))
                .singleElement()
                .satisfies(resolved -> {
                    assertThat(resolved.startsAt()).isEqualTo(firing.startsAt());
                    assertThat(resolved.endsAt()).isAfter(upgraded);
                });
    }

    @ParameterizedTest
    @MethodSource("releases")
    void anInputThatWasWaitingIsAnswered(Path release) throws IOException {
        StagesInMemory stages = StagesInMemory.all();
        read(release.resolve("backlog.jsonl")).forEach(stages::restore);

        stages.start(StageDefinitions.of(StageName.MODEL_BUILDER, new SimpleMeterRegistry()));

        assertThat(stages.tick(Topics.WINDOWS))
                .extracting(OutgoingRecord::topic, OutgoingRecord::key)
                .contains(tuple(Topics.BASELINES, "shop"));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theConfigTheModelThePositionAndTheDataFolderOpen(Path release, @TempDir Path data) throws IOException {
        assertThat(Config.read(release.resolve("headroom.yaml")).systems()).containsKey("shop");
        assertThat(Solver.solve(ModelFile.read(release.resolve("model.yaml")))
                        .capacity()
                        .bottleneck())
                .contains("disk");
        assertThat(SourcePositions.readUntil(Files.readAllBytes(release.resolve("headroom.positions.json"))))
                .isEqualTo(ShopHistory.START);
        Files.copy(release.resolve("instance.json"), data.resolve("instance.json"));
        try (DataFolder folder = DataFolder.open(data)) {
            assertThat(release.resolve("instance.json")).content().contains(folder.instance());
        }
    }

    private static void assertHolds(JsonNode now, JsonNode stored, String path) {
        if (stored.isObject()) {
            stored.properties()
                    .forEach(field ->
                            assertHolds(now.path(field.getKey()), field.getValue(), path + "." + field.getKey()));
        } else if (stored.isArray()) {
            IntStream.range(0, stored.size()).forEach(i -> assertHolds(now.path(i), stored.get(i), path + "." + i));
        } else {
            assertThat((Object) now).as(path).isEqualTo(stored);
        }
    }

    private static void assertFitsSchema(OutgoingRecord record) {
        InputStream schema = Topics.class.getResourceAsStream(
                "/schemas/" + record.topic().replace("headroom.", "") + ".schema.json");
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(schema)
                        .validate(new String(record.value(), StandardCharsets.UTF_8), InputFormat.JSON))
                .isEmpty();
    }

    @BeforeAll
    static void storeThisReleaseIfAsked(@TempDir Path data) throws IOException {
        if (System.getProperty("stored") == null) {
            return;
        }
        Path release = Files.createDirectory(Files.createDirectories(STORED).resolve(System.getProperty("stored")));
        SeriesFilter filter = SeriesFilter.of(
                Config.read(Files.writeString(release.resolve("headroom.yaml"), ShopHistory.config("shop"))));
        List<OutgoingRecord> batches = ShopHistory.scrapes("shop", MINUTES).stream()
                .map(scrape -> Decoders.otlp()
                        .decode(
                                ShopHistory.otlpRequest(scrape).getBytes(StandardCharsets.UTF_8),
                                "shop",
                                Instant.EPOCH))
                .flatMap(decoded -> filter.admit(decoded.samples()).batches().stream())
                .map(OutgoingRecord::of)
                .toList();
        int stop = batches.size() - MINUTES_UNREAD * 60 / ShopHistory.STEP_SECONDS;
        StagesInMemory stages = StagesInMemory.all();
        List<OutgoingRecord> outputs =
                new ArrayList<>(stages.send(new OutgoingRecord(Topics.WINDOWS, "shop", Json.write("not a window"))));
        batches.subList(0, stop).forEach(batch -> outputs.addAll(stages.send(batch)));
        outputs.add(SourcePositions.record("prometheus", ShopHistory.START));
        for (OutgoingRecord output : outputs) {
            Files.write(release.resolve(output.topic() + ".json"), output.value());
        }
        write(release.resolve("changelogs.jsonl"), stages.changelogs());
        StagesInMemory stalled = new StagesInMemory();
        stalled.start(
                StageDefinitions.of(StageName.MODEL_BUILDER, new SimpleMeterRegistry()), new WorkerPool(never -> {}));
        stalled.send(new OutgoingRecord(
                Topics.WINDOWS, "shop", Files.readAllBytes(release.resolve(Topics.WINDOWS + ".json"))));
        write(release.resolve("backlog.jsonl"), stalled.changelogs());
        write(release.resolve(Topics.SAMPLES + ".jsonl"), batches.subList(stop, batches.size()));
        Model model = Json.read(Files.readAllBytes(release.resolve(Topics.PROJECTIONS + ".json")), Projection.class)
                .model();
        Files.writeString(release.resolve("model.yaml"), ModelFile.yaml(model));
        DataFolder.open(data).close();
        Files.copy(data.resolve("instance.json"), release.resolve("instance.json"));
    }

    private static void write(Path file, List<OutgoingRecord> records) throws IOException {
        Files.write(
                file,
                records.stream()
                        .map(record -> new String(Json.write(record), StandardCharsets.UTF_8))
                        .toList());
    }

    private static List<OutgoingRecord> read(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .map(line -> Json.read(line.getBytes(StandardCharsets.UTF_8), OutgoingRecord.class))
                .toList();
    }
}
