package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.intake.Sources;
import dev.headroom.app.streams.StageName;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.Door;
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
        Door door = Door.of(Config.parse("config", ShopHistory.config("shop")));
        try (Instance front = Instance.start(settings(
                        door, Settings.Kafka.EMBEDDED, EnumSet.of(StageName.INGEST), folder.resolve("front")));
                Instance back = Instance.start(settings(
                        Door.of(new Config(Map.of())),
                        new Settings.Kafka(front.cluster(), 0, 1, 1),
                        EnumSet.complementOf(EnumSet.of(StageName.INGEST)),
                        folder.resolve("back")))) {
            String request = ShopHistory.otlpRequest(ShopHistory.scrapes("shop", 15).stream()
                    .flatMap(List::stream)
                    .toList());
            await().atMost(Child.PATIENCE)
                    .until(() -> Web.postJson(front.address().resolve("/v1/metrics"), request)
                                    .statusCode()
                            == 200);
            for (Instance instance : List.of(front, back)) {
                await().atMost(Child.PATIENCE)
                        .until(() -> instance.fleet()
                                .system("shop")
                                .filter(view -> view.projection().capacity() != null)
                                .isPresent());
            }
            assertThat(Web.get(front.address().resolve("/metrics")).body()).doesNotContain("stage=\"model-builder\"");
        }
    }

    private static Settings settings(Door door, Settings.Kafka kafka, Set<StageName> stages, Path data) {
        return new Settings(
                door, Sources.reading(List.of()), kafka, stages, Settings.Http.onLoopback(0), List.of(), data);
    }
}
