package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Chapter 17 of Lazowska et al. 1984: from one hour of accounting totals to a baseline. */
class AccountingExampleTest {
    private static final Path EXAMPLE = Path.of("../examples/accounting");

    @TempDir
    Path folder;

    @Test
    void demandsAreTheBooks() {
        JsonNode demands = analyze().at("/demands");
        assertThat(demands.at("/batch/cpu/value").asDouble()).isCloseTo(8.892, withinPercentage(0.1));
        assertThat(demands.at("/tso/cpu/value").asDouble()).isCloseTo(0.07424, withinPercentage(0.1));
        assertThat(demands.at("/batch/disk-100/value").asDouble()).isCloseTo(6.571, withinPercentage(0.1));
        assertThat(demands.at("/tso/other-disks/value").asDouble()).isCloseTo(0.05007, withinPercentage(0.1));
        assertThat(demands.at("/batch/channel-5/value").asDouble()).isCloseTo(7.076, withinPercentage(0.1));
        assertThat(demands.at("/tso/channel-5/value").asDouble(-1)).isZero();
    }

    @Test
    void theBatchPopulationIsNamedAsContradictingLittlesLaw() {
        JsonNode baseline = analyze();
        assertThat(baseline.at("/status").asText()).isEqualTo("provisional");
        assertThat(baseline.at("/reasons/0").asText()).contains("batch", "Little's law");
    }

    @Test
    void theSavedModelGivesTheMeasuredHour() {
        analyze();
        JsonNode solved =
                Invocation.of("solve", folder.resolve("mvs.yaml"), "--json").json();
        assertThat(solved.at("/resources/cpu/utilization").asDouble()).isCloseTo(0.68, withinPercentage(5));
        assertThat(solved.at("/workloads/batch/throughput").asDouble()).isCloseTo(64 / 3600.0, withinPercentage(10));
        assertThat(solved.at("/workloads/tso/responseTime").asDouble()).isCloseTo(1.05, withinPercentage(10));
    }

    private JsonNode analyze() {
        return Invocation.of(
                        "analyze",
                        EXAMPLE.resolve("totals.csv"),
                        "--config",
                        EXAMPLE.resolve("headroom.yaml"),
                        "--save-model",
                        folder.resolve("mvs.yaml"),
                        "--json")
                .json()
                .at("/systems/mvs/baseline");
    }
}
