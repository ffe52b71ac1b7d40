package dev.headroom.solver.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.Shop;
import dev.headroom.solver.fleet.AbridgedProjection;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.fleet.SystemView;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ApiRoutesTest {
    private static final Served SERVED = new Served().filled();
    private static final String SYSTEMS = "/api/v1/systems";

    @AfterAll
    static void stop() {
        SERVED.close();
    }

    @Test
    void completionsBeyondTheWholeIntervalAreSaidToDisproveIt() {
        try (Served served = new Served()) {
            served.fleet.accept(new Shop("fast").run(4, 1));
            served.fleet.accept(new Shop("full").run(2.55, 1));

            assertThat(served.get("/api/v1/systems/fast").body()).contains("so this estimate is too low");
            assertThat(served.get("/api/v1/systems/full").body())
                    .contains("is over capacity")
                    .doesNotContain("too low");
        }
    }

    @Test
    void theFleetComesLeastHeadroomFirst() {
        assertThat(Served.json(SERVED.get(SYSTEMS).body()).get("systems"))
                .extracting(row -> row.get("system").asText())
                .containsExactly("shop", "eu/search \"1\"", "fresh");
    }

    @Test
    void aSystemIsTheSameInTheApiAndInAnAnalysis() {
        JsonNode shop = Served.json(SERVED.get(SYSTEMS + "/shop").body());
        assertThat(shop)
                .isEqualTo(Served.json(Json.pretty(SERVED.fleet.analysis())).at("/systems/shop"));
        assertThat(shop.at("/baseline/status").asText()).isEqualTo("validated");
        assertThat(shop.at("/baseline/demands/browse/cpu/low").asDouble()).isEqualTo(0.018);
        assertThat(shop.at("/forecast/saturatesAt/value").asText()).startsWith("2027-03-0");
        assertThat(shop.at("/alerts/0/endsAt").isNull()).isTrue();
    }

    @Test
    void theServedModelSolvesToTheServedCapacity() {
        String path = SYSTEMS + "/eu%2Fsearch%20%221%22";
        Model model = ModelFile.parse("served", SERVED.get(path + "/model").body());
        assertThat(Solver.solve(model).capacity().loadFactor())
                .isCloseTo(
                        Served.json(SERVED.get(path).body())
                                .at("/capacity/loadFactor/value")
                                .asDouble(),
                        within(1e-3));
    }

    @Test
    void aDifferenceListsOnlyTheDemandsThatChangedTheLargestFirst() {
        JsonNode demands = Served.json(
                        SERVED.get(SYSTEMS + "/shop/difference?from=1&to=4").body())
                .get("demands");
        assertThat(demands.findValuesAsText("resource")).containsExactly("cpu", "cpu");
        assertThat(demands.findValuesAsText("workload")).containsExactly(Shop.SCRIPT, "browse");
    }

    @Test
    void refusalsSayWhy() {
        assertThat(SERVED.get(SYSTEMS + "/shpo").body()).contains("Did you mean \\\"shop\\\"");
        assertThat(SERVED.get(SYSTEMS + "/fresh/model").body()).contains("4 of 10 windows");
        assertThat(SERVED.get(SYSTEMS + "/shop/difference?from=9").body()).contains("1, 2, 3, 4");
    }

    @Test
    void aSweepIsCsvWhereThatIsAskedFor() {
        String csv = SERVED.post(
                        SYSTEMS + "/shop/what-if",
                        "{\"sweep\": {\"path\": \"load\", \"values\": [0.5, 1]}}",
                        "text/csv")
                .body();
        assertThat(csv)
                .startsWith("load,requests/s,capacity,bottleneck,browse mean")
                .hasLineCount(3);
    }

    @Test
    void anAbridgedProjectionGivesTheSameTableAndMetricsAndOnlyItsOwnPageAsksForTheRest() {
        Projection grown = SERVED.fleet.system("shop").orElseThrow().projection();
        AtomicInteger asked = new AtomicInteger();
        Clock then = Clock.fixed(grown.at(), ZoneOffset.UTC);
        FleetState whole = new FleetState(then);
        FleetState abridged = new FleetState(then);
        whole.accept(grown, grown.at());
        abridged.accept(AbridgedProjection.read(Json.write(grown)), grown.at(), () -> {
            asked.incrementAndGet();
            return grown;
        });

        assertThat(FleetOverview.of(abridged)).isEqualTo(FleetOverview.of(whole));
        assertThat(scrape(abridged))
                .contains("headroom_projected_response_time_seconds", "headroom_forecast_peak")
                .isEqualTo(scrape(whole));
        assertThat(abridged.systems().get(0).projection().history()).isEmpty();
        assertThat(asked).hasValue(0);
        assertThat(abridged.system("shop")).isEqualTo(whole.system("shop"));
    }

    private static String scrape(FleetState fleet) {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.getPrometheusRegistry().register(new FleetMetrics(fleet));
        return registry.scrape();
    }

    @Test
    void aScrapeCanAskForSomeMetricsAlone() {
        assertThat(SERVED.get("/metrics?name%5B%5D=headroom_servers&name%5B%5D=headroom_silent")
                        .body()
                        .lines()
                        .filter(line -> !line.startsWith("#"))
                        .map(line -> line.replaceAll("\\{.*", ""))
                        .distinct())
                .containsExactlyInAnyOrder("headroom_servers", "headroom_silent");
    }

    @Test
    void metricsHaveThePublishedNamesAndPassPromtool() throws Exception {
        String metrics = SERVED.get("/metrics").body();
        assertThat(metrics)
                .contains("headroom_bottleneck{resource=\"cpu\",system=\"shop\"} 1")
                .contains("headroom_bottleneck{resource=\"disk\",system=\"shop\"} 0")
                .contains("headroom_capacity_requests_per_second{system=\"shop\"} 175")
                .contains(
                        "headroom_projected_response_time_seconds{load=\"2\",system=\"shop\",workload=\"browse\"} +Inf")
                .contains("headroom_baseline_validated{system=\"fresh\"} 0")
                .contains(
                        "headroom_load_factor_limit{",
                        "headroom_service_demand_seconds{",
                        "headroom_utilization_ratio{")
                .contains(
                        "headroom_path_utilization_ratio{",
                        "headroom_time_to_saturation_seconds{",
                        "headroom_required_servers{")
                .contains("headroom_projection_error_ratio{");
        Process promtool = new ProcessBuilder(Served.program("promtool").toString(), "check", "metrics")
                .redirectErrorStream(true)
                .start();
        try (OutputStream input = promtool.getOutputStream()) {
            input.write(metrics.getBytes(StandardCharsets.UTF_8));
        }
        assertThat(promtool.getInputStream()).isEmpty();
        assertThat(promtool.waitFor()).isZero();
    }

    @Test
    void aResolutionReplacesItsFiringAndAFiringAlertIsNeverCrowdedOut() {
        FleetState fleet = new FleetState();
        fleet.accept(new Shop("shop").run(1, 1));
        Alert.Text text = new Alert.Text("", "", "");
        fleet.accept(Alert.firing(
                new Alert.Identity(Alert.Name.BASELINE_INVALID, Map.of("system", "shop")), Shop.START, text));
        for (int i = 0; i < 600; i++) {
            Alert alert = Alert.firing(
                    new Alert.Identity(Alert.Name.METRICS_MISSING, Map.of("system", "shop")),
                    Shop.START.plusSeconds(i),
                    text);
            fleet.accept(alert);
            fleet.accept(alert.resolved(alert.startsAt()));
        }
        SystemView shop = fleet.system("shop").orElseThrow();
        assertThat(shop.alerts()).hasSize(500);
        assertThat(shop.firing()).extracting(Alert::name).containsExactly(Alert.Name.BASELINE_INVALID);
    }

    @Test
    void everyAlertHasItsRunbookAndNothingElseIsServedAsOne() {
        for (Alert.Name alert : Alert.Name.values()) {
            assertThat(SERVED.get("/" + alert.runbook()).body())
                    .startsWith("# " + alert.title())
                    .contains("## Confirm it", "## What to do");
        }
        assertThat(SERVED.get("/runbooks/openapi.yaml").statusCode()).isEqualTo(404);
    }
}
