package dev.headroom.solver.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.solver.Shop;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.project.ProjectionStage;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SilenceTest {
    private static final String SHOP = "/api/v1/systems/shop";

    private final Served served = new Served();
    private final Shop shop = new Shop("shop");

    @AfterEach
    void stop() {
        served.close();
    }

    @Test
    void oldWindowsThatHaveJustComeAreAnsweredForWithTheirDateButAreNoMetrics() {
        served.fleet.accept(shop.run(1, 1), Served.NOW.minus(Duration.ofMinutes(7)));

        assertThat(system().at("/capacity/throughput/value").asDouble()).isEqualTo(175);
        assertThat(served.get("/metrics").body())
                .contains(
                        "headroom_silent{system=\"shop\"} 0",
                        "headroom_catching_up{system=\"shop\"} 1",
                        "headroom_last_window_timestamp_seconds{")
                .doesNotContain(
                        "capacity", "load_factor", "servers", "validated", "bottleneck", "utilization", "alert_firing");
    }

    @Test
    void aSourceThatLagsByHalfAnHourStillGivesMetrics() {
        Projection lagging = shop.run(1, 1);
        Instant written = lagging.at().plus(Duration.ofMinutes(30));
        FleetState fleet = new FleetState(Clock.fixed(written, ZoneOffset.UTC));
        fleet.accept(lagging, written);

        assertThat(new FleetMetrics(fleet)
                        .collect().stream().map(family -> family.getMetadata().getName()))
                .contains("headroom_capacity_requests_per_second");
    }

    @Test
    void aSystemWhoseWindowsHaveStoppedKeepsItsModelAndLosesItsAnswers() {
        served.fleet.accept(shop.run(1, 1), Served.NOW.minus(Duration.ofMinutes(9)));

        assertWithheld();
        assertThat(served.get(SHOP + "/model").statusCode()).isEqualTo(200);
    }

    @Test
    void windowsWithNothingInThemKeepNoAnswerAliveEvenAcrossARestart() {
        shop.run(1, 1);
        byte[] state = shop.stage.snapshot();
        for (int i = 0; i < 9; i++) {
            Stage<Assessment, Projection> stage = ProjectionStage.FACTORY.resume("shop", state);
            served.fleet.accept(stage.accept(Shop.emptied(shop.next(1))).get(0), Served.NOW);
            state = stage.snapshot();
        }
        assertWithheld();

        served.fleet.accept(shop.run(1, 1), Served.NOW);
        assertThat(system().get("bottleneck").asText()).isEqualTo("cpu");
    }

    @Test
    void theFirstWindowWithNothingInItAlreadyDatesTheAnswer() {
        served.fleet.accept(shop.run(1, 1), Served.NOW);
        assertThat(system().get("headline").asText()).doesNotContain("measured since");

        served.fleet.accept(shop.stage.accept(Shop.emptied(shop.next(1))).get(0), Served.NOW);

        assertThat(system().get("headline").asText())
                .endsWith("No traffic has been measured since 2027-01-04T00:01:00Z.");
    }

    @Test
    void afterADayASystemIsListedNoMoreAndItsAlertsHaveEnded() {
        served.fleet.accept(shop.run(1, 1), Served.NOW.minus(Duration.ofHours(25)));
        served.fleet.accept(Alert.firing(
                new Alert.Identity(Alert.Name.SATURATION_FORECAST, Map.of("system", "shop")),
                Shop.START,
                new Alert.Text("", "", "")));

        assertThat(served.get("/metrics").body()).doesNotContain("shop");
        assertThat(served.get("/api/v1/systems").body()).doesNotContain("shop");
        assertThat(system().at("/alerts/0/endsAt").asText()).isEqualTo("2027-05-31T23:08:00Z");
    }

    private void assertWithheld() {
        assertThat(system().get("headline").asText())
                .isEqualTo(
                        "shop: no current answer. Nothing has been measured since 2027-01-04T00:01:00Z. It could then take 175 requests/s.");
        assertThat(system().get("capacity").isNull()).isTrue();
        assertThat(served.get("/api/v1/systems").body()).contains("\"silent\":true", "\"capacity\":null");
        assertThat(served.post(SHOP + "/what-if", "{}", "*/*").statusCode()).isEqualTo(409);
        assertThat(served.get("/metrics").body())
                .contains("headroom_silent{system=\"shop\"} 1", "headroom_last_window_timestamp_seconds{")
                .doesNotContain("capacity", "load_factor", "servers", "validated", "bottleneck", "utilization");
    }

    private JsonNode system() {
        return Served.json(served.get(SHOP).body());
    }
}
