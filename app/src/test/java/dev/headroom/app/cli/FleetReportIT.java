package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ClusterHistory;
import dev.headroom.app.fixture.ClusterHistory.Service;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code analyze --prometheus} on a real Prometheus that holds two weeks of a cluster of 50 services. */
class FleetReportIT {
    private static final List<Service> SERVICES = ClusterHistory.services(50);

    @TempDir
    static Path folder;

    private static Child prometheus;
    private static String url;

    @BeforeAll
    static void backfill() throws Exception {
        Child.require("prometheus", "promtool");
        Path history = folder.resolve("history");
        ClusterHistory.write(SERVICES, Instant.now().truncatedTo(ChronoUnit.HOURS), history);
        try (Child promtool = Child.program(
                "promtool",
                "tsdb",
                "create-blocks-from",
                "openmetrics",
                "--max-block-duration=1000h",
                history,
                folder.resolve("data"))) {
            promtool.succeed();
        }
        String address = "127.0.0.1:" + Child.freePort();
        url = "http://" + address + "/behind/a/prefix";
        prometheus = Child.program(
                "prometheus",
                "--config.file=" + Files.writeString(folder.resolve("prometheus.yml"), ""),
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--storage.tsdb.retention.time=90d",
                "--web.listen-address=" + address,
                "--web.external-url=" + url);
        prometheus.awaitOutput("ready to receive web requests");
    }

    @AfterAll
    static void stop() throws Exception {
        if (prometheus != null) {
            prometheus.close();
        }
    }

    @Test
    void everyRowAgreesWithTheClusterAndTheLeastHeadroomComesFirst() {
        Invocation run = Invocation.of("analyze", "--prometheus", url, "--since", "15d", "--csv");

        assertThat(run.status()).as(run.err()).isZero();
        List<String[]> rows =
                run.out().lines().skip(1).map(line -> line.split(",", -1)).toList();
        assertThat(rows).hasSize(SERVICES.size());
        assertThat(rows.subList(0, rows.size() - 1))
                .map(row -> Double.parseDouble(row[2]))
                .isSorted();
        for (Service service : SERVICES) {
            String[] row = rows.stream()
                    .filter(cells -> cells[0].equals(service.name() + "." + service.namespace()))
                    .findFirst()
                    .orElseThrow();
            String line = String.join(",", row);
            if (!service.counted()) {
                assertThat(line).contains("none", "Nothing counts its requests");
                continue;
            }
            assertThat(Double.parseDouble(row[1])).as(line).isCloseTo(service.peak(), withinPercentage(5));
            assertThat(Double.parseDouble(row[2])).as(line).isCloseTo(service.headroom(), withinPercentage(7));
            assertThat(service.headroom()).as(line).isBetween(Double.parseDouble(row[3]), Double.parseDouble(row[4]));
            assertThat(line).contains(service.name() + "-cpu,," + service.replicas() + ",", "validated");
        }
    }

    @Test
    void aNamespaceAndASelectorNarrowTheTable() throws Exception {
        Path report = folder.resolve("fleet.html");
        Invocation run = Invocation.of(
                "analyze",
                "--prometheus",
                url,
                "--since",
                "2d",
                "--namespace",
                "shop",
                "--selector",
                "pod=~\"app[0-9]-.*\"",
                "--report",
                report);

        assertThat(run.out().lines().filter(line -> line.startsWith("app")))
                .as(run.out() + run.err())
                .hasSize(5)
                .allMatch(line -> line.contains(".shop "));
        assertThat(report).content().contains("app4.shop");
    }

    @Test
    void wrongFlagsAreBadInput() {
        assertThat(Invocation.of("analyze", "--prometheus", url, "--selector", "pod=")
                        .err())
                .contains("--selector is not a list of label matchers");
        assertThat(Invocation.of("analyze", "--since", "1d", "a.csv").err()).contains("need --prometheus");
        assertThat(Invocation.of("analyze").status()).isEqualTo(2);
    }
}
