package dev.headroom.app.streams;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LateHistoryTest {
    @ParameterizedTest
    @CsvSource({"true,1", "false,1", "true,2", "false,3"})
    void aHistoryThatComesAfterEmptyWindowsGivesWhatItWouldHaveGivenAlone(boolean routesByLabel, int shards) {
        String config = routesByLabel
                ? ShopHistory.config("shop")
                : ShopHistory.config("shop").replaceFirst("\"\\{\\w+}\"", "all");
        List<OutgoingRecord> alone = run(config, 0);

        List<OutgoingRecord> afterWaiting =
                run(config.replace("    workloads:", "    shards: " + shards + "\n    workloads:"), 20);

        assertThat(last(afterWaiting, Topics.PROJECTIONS)).isEqualTo(last(alone, Topics.PROJECTIONS));
        assertThat(afterWaiting.stream()
                        .filter(output -> output.topic().equals(Topics.ALERTS))
                        .map(output -> Json.read(output.value(), Alert.class))
                        .filter(alert -> alert.name() == Alert.Name.METRICS_MISSING && alert.endsAt() != null))
                .singleElement()
                .satisfies(alert -> assertThat(alert.endsAt()).isAfterOrEqualTo(alert.startsAt()));
    }

    private static List<OutgoingRecord> run(String config, int minutesOfWaiting) {
        SeriesFilter filter = SeriesFilter.of(Config.parse("config", config));
        List<SamplesRecord> batches = new ArrayList<>();
        Instant started = ShopHistory.START.plus(Duration.ofDays(2));
        for (int second = 0; second < 60 * minutesOfWaiting; second += 5) {
            batches.addAll(filter.heartbeat(started.plusSeconds(second)));
        }
        for (List<ShopHistory.Reading> scrape : ShopHistory.scrapes("shop", 75)) {
            byte[] request = ShopHistory.otlpRequest(scrape).getBytes(StandardCharsets.UTF_8);
            batches.addAll(filter.admit(
                            Decoders.otlp().decode(request, "test", started).samples())
                    .batches());
        }
        StagesInMemory stages = StagesInMemory.all();
        return batches.stream()
                .flatMap(batch -> stages.send(OutgoingRecord.of(batch)).stream())
                .toList();
    }

    private static JsonNode last(List<OutgoingRecord> outputs, String topic) {
        return Json.read(
                outputs.stream()
                        .filter(output -> output.topic().equals(topic))
                        .reduce((earlier, later) -> later)
                        .orElseThrow()
                        .value(),
                JsonNode.class);
    }
}
