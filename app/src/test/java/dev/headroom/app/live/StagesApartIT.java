package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.intake.PulledSources;
import dev.headroom.app.streams.StageName;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagesApartIT {
    @Test
    void anInstanceWithoutTheConfigRunsTheLaterStagesAndBothAnswer(@TempDir Path folder) throws Exception {
        SeriesFilter filter = SeriesFilter.of(Config.parse("config", ShopHistory.config("shop")));
        try (RunningInstance front = RunningInstance.start(settings(
                        filter,
                        InstanceSettings.Kafka.EMBEDDED,
                        EnumSet.of(StageName.INGEST),
                        folder.resolve("front")));
                RunningInstance back = RunningInstance.start(settings(
                        SeriesFilter.of(new Config(Map.of())),
                        new InstanceSettings.Kafka(front.cluster(), 0, 1, 1),
                        EnumSet.complementOf(EnumSet.of(StageName.INGEST)),
                        folder.resolve("back")))) {
            String request = ShopHistory.otlpRequest(ShopHistory.scrapes("shop", 15).stream()
                    .flatMap(List::stream)
                    .toList());
            await().atMost(Child.PATIENCE)
                    .until(() -> Web.postJson(front.address().resolve("/v1/metrics"), request)
                                    .statusCode()
                            == 200);
            for (RunningInstance instance : List.of(front, back)) {
                await().atMost(Child.PATIENCE)
                        .until(() -> instance.fleet()
                                .system("shop")
                                .filter(view -> view.projection().capacity() != null)
                                .isPresent());
            }
            // The front solves nothing, so it reads the projection from the topic.
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(Web.get(front.address().resolve("/api/v1/systems/shop"))
                                    .body())
                            .contains("\"history\":[{", "\"measured\":[{")
                            .isEqualTo(Web.get(back.address().resolve("/api/v1/systems/shop"))
                                    .body()));
            assertThat(Web.get(front.address().resolve("/metrics")).body()).doesNotContain("stage=\"model-builder\"");
        }
    }

    private static InstanceSettings settings(
            SeriesFilter filter, InstanceSettings.Kafka kafka, Set<StageName> stages, Path data) {
        return new InstanceSettings(
                () -> new InstanceSettings.Inputs(filter, PulledSources.reading(List.of())),
                kafka,
                stages,
                InstanceSettings.Http.onLoopback(0),
                List.of(),
                data);
    }
}
