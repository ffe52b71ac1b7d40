package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SolveCommandTest {
    private static final Path SHOP = Path.of("..", "examples", "models", "shop.yaml");

    @Test
    void textLeadsWithTheAnswer() {
        assertThat(Invocation.of("solve", SHOP).out())
                .startsWith("Can take 2.5x this traffic: 118 requests/s. db-pool fills first, then web-cpu at 4x.\n")
                .contains("checkout", "Solved by flow-equivalent");
    }

    @Test
    void setAndLoadChangeTheModel() {
        JsonNode result = Invocation.of("solve", SHOP, "--set", "resources.db-pool.size=40", "--load", 2, "--json")
                .json();
        assertThat(result.get("bottleneck").asText()).isEqualTo("web-cpu");
        assertThat(result.at("/workloads/browse/throughput").asDouble()).isEqualTo(80);
        assertThat(result.at("/resources/web-cpu/utilization").asDouble()).isCloseTo(0.53, within(1e-9));
    }

    @Test
    void overloadIsAnAnswerWithNullTimes() {
        JsonNode result = Invocation.of("solve", SHOP, "--load", 5, "--json").json();
        assertThat(result.get("saturated").asBoolean()).isTrue();
        assertThat(result.at("/workloads/browse/responseTime").isNull()).isTrue();
        assertThat(Invocation.of("solve", SHOP, "--load", 5).out()).startsWith("Overloaded: db-pool lets through 49%");
    }

    @Test
    void aPeakIsGivenInUsers() {
        assertThat(Invocation.of("solve", SHOP.resolveSibling("retries.yaml")).out())
                .startsWith("Throughput peaks at 493 requests/s, with 1.6x these users.");
    }

    @Test
    void badInputExitsWithTwoAndPrintsNoResult() {
        Map<List<Object>, String> causes = Map.of(
                List.of("solve", SHOP, "--method", "linearize"), "Did you mean \"linearizer\"?",
                List.of("solve", SHOP, "--method", "exact-mva"), "Use flow-equivalent or auto.",
                List.of("solve", SHOP, "--load", "NaN"), "--load must be",
                List.of("solve", "absent.yaml", "--json"), "absent.yaml: no such file");
        causes.forEach((arguments, cause) -> {
            Invocation run = Invocation.of(arguments.toArray());
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).contains(cause);
        });
    }
}
