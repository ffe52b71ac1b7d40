package dev.headroom.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.alerting.AlertStage;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.builder.ModelBuilder;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.ingest.window.WindowReplay;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.project.ProjectionStage;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ParallelPipelineTest {
    @Test
    void threadsChangeNoAnswer() {
        List<Window> windows = windows(40, "north", "south", "east");
        OfflinePipeline alone = new OfflinePipeline();
        windows.forEach(alone);

        try (ParallelPipeline shared = new ParallelPipeline(2)) {
            windows.forEach(shared);

            assertThat(shared.finish().systems()).hasSize(3);
            assertThat(Json.pretty(shared.finish().analysis()))
                    .isEqualTo(Json.pretty(alone.fleet().analysis()));
        }
    }

    @Test
    void aReplayEndsWithTheProjectionAndTheAlertsOfStagesThatAnswerEveryWindow() {
        Stage<Window, Assessment> builder = ModelBuilder.FACTORY.resume("shop", null);
        Stage<Assessment, Projection> solver = ProjectionStage.FACTORY.resume("shop", null);
        Stage<Projection, Alert> alerting = AlertStage.FACTORY.resume("shop", null);
        FleetState live = new FleetState();
        OfflinePipeline replay = new OfflinePipeline();

        for (Window window : windows(300, "shop")) {
            Projection projection = solver.accept(builder.accept(window).get(0)).get(0);
            live.accept(projection);
            alerting.accept(projection).forEach(live::accept);
            replay.accept(window);
        }

        assertThat(live.systems().get(0).alerts()).isNotEmpty();
        assertThat(Json.pretty(replay.fleet().analysis())).isEqualTo(Json.pretty(live.analysis()));
    }

    @Test
    void aFailureOnAWorkerReachesTheCaller() {
        Window broken = new Window(
                1,
                "shop",
                null,
                null,
                Map.of(),
                Map.of(),
                Map.of(),
                List.of(),
                Window.Faults.NONE,
                List.of(),
                List.of());

        try (ParallelPipeline shared = new ParallelPipeline(2)) {
            shared.accept(broken);

            assertThatThrownBy(shared::finish).isInstanceOf(NullPointerException.class);
        }
    }

    private static List<Window> windows(int minutes, String... systems) {
        List<Window> windows = new ArrayList<>();
        WindowReplay replay = new WindowReplay(
                SeriesFilter.of(Config.parse("config", ShopHistory.config(systems))),
                windows::add,
                rejection -> {},
                note -> {});
        for (String system : systems) {
            for (List<ShopHistory.Reading> scrape : ShopHistory.scrapes(system, minutes)) {
                byte[] request = ShopHistory.otlpRequest(scrape).getBytes(StandardCharsets.UTF_8);
                replay.accept(Decoders.otlp()
                        .decode(request, "test", ShopHistory.START)
                        .samples());
            }
        }
        windows.sort(Comparator.comparing(Window::end));
        return windows;
    }
}
