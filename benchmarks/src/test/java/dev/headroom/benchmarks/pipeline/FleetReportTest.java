package dev.headroom.benchmarks.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.headroom.benchmarks.pipeline.ClusterHistory.Service;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code analyze --prometheus} on a real Prometheus that holds two weeks of a cluster of 50 services. */
class FleetReportTest {
    private static final List<Service> SERVICES = ClusterHistory.services(50, service -> 1 + service % 3);

    @TempDir
    static Path folder;

    private static ServerProcess prometheus;
    private static String url;

    @BeforeAll
    static void backfill() throws Exception {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(path -> Files.isExecutable(Path.of(path, "promtool"))),
                "Prometheus is not installed");
        prometheus = FleetReport.backfilled(SERVICES, folder);
        url = prometheus.url(FleetReport.PREFIX);
    }

    @AfterAll
    static void stop() throws Exception {
        if (prometheus != null) {
            prometheus.close();
        }
    }

    @Test
    void everyRowAgreesWithTheClusterAndTheLeastHeadroomComesFirst() throws Exception {
        FleetReport.Run run = FleetReport.analyze(folder, "--prometheus", url, "--csv");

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
        FleetReport.Run run = FleetReport.analyze(
                folder,
                "--prometheus",
                url,
                "--since",
                "2d",
                "--namespace",
                "shop",
                "--selector",
                "pod=~\"app[0-9]-.*\"",
                "--report",
                report.toString());

        assertThat(run.out().lines().filter(line -> line.startsWith("app")))
                .as(run.out() + run.err())
                .hasSize(5)
                .allMatch(line -> line.contains(".shop "));
        assertThat(report).content().contains("app4.shop");
    }

    @Test
    void wrongFlagsAreBadInput() throws Exception {
        assertThat(FleetReport.analyze(folder, "--prometheus", url, "--selector", "pod=")
                        .err())
                .contains("--selector is not a list of label matchers");
        assertThat(FleetReport.analyze(folder, "--since", "1d", "a.csv").err()).contains("need --prometheus");
        assertThat(FleetReport.analyze(folder).status()).isEqualTo(2);
    }
}
