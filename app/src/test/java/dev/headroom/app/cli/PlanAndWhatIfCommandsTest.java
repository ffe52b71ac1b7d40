package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanAndWhatIfCommandsTest {
    private Path model;

    @BeforeEach
    void write(@TempDir Path folder) throws IOException {
        model = Files.writeString(folder.resolve("model.yaml"), """
                version: 1
                resources: {cpu: {servers: 2}, db: {servers: 8}}
                workloads:
                  "GET /a?b=c": {arrivalRate: 50, demands: {cpu: 0.02, db: 0.01}}
                """);
    }

    @Test
    void aPlanSaysWhatToAddAndWhatCouldGo() {
        assertThat(Invocation.of("plan", model, "--load", 3, "--price", "cpu=40")
                        .out())
                .startsWith("Take cpu from 2 to 4 servers.\nThat costs 80, and nothing cheaper will do.")
                .containsPattern("This is for \\d+ requests/s; the model's own traffic is \\d+")
                .contains("db from 8 to 2 servers");
        JsonNode plan = Invocation.of("plan", model, "--load", 3, "--objective", "p95=80ms", "--json")
                .json();
        assertThat(plan.at("/changes/0/resource").asText()).isEqualTo("cpu");
        assertThat(plan.at("/before/saturated").asBoolean()).isTrue();
        assertThat(plan.at("/after/workloads").elements().next().get("p95").asDouble())
                .isLessThanOrEqualTo(0.08);
    }

    @Test
    void aWhatIfShowsBeforeAndAfterScaledToTheMeasuredTime() {
        Invocation run = Invocation.of(
                "what-if", model, "--traffic", "GET /a?b=c=1.5", "--faster", "cpu=2", "--measured", "GET /a?b=c=50ms");
        assertThat(run.out())
                .startsWith("Mean response time goes from 50 ms to")
                .containsPattern("cpu busy +50% of 2 +38% of 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan", "what-if"})
    void aModelOfAKindThatCanBeFarOffGetsACaution(String command) throws IOException {
        assertThat(Invocation.of(command, model, "--json").json().get("cautions"))
                .isEmpty();

        Files.writeString(model, """
                version: 1
                resources: {cpu: {}}
                workloads: {buy: {users: 2, calls: {place: 1}}}
                tasks:
                  orders: {processor: cpu, entries: {place: {demand: 5ms, calls: {write: 2}}}}
                  database: {processor: cpu, entries: {write: {demand: 3ms}}}
                """);

        assertThat(Invocation.of(command, model).err()).containsOnlyOnce("can be off by a third or more");
        assertThat(Invocation.of(command, model, "--json").json().get("cautions"))
                .hasSize(1);
    }

    @Test
    void aSweepIntoABadCornerGetsACautionThoughItsStartHasNone() throws IOException {
        Files.writeString(model, """
                version: 1
                resources: {cpu: {}, row: {kind: lock}}
                workloads: {buy: {arrivalRate: 10, demands: {cpu: 30ms}, holding: {row: {cpu: 2ms}}}}
                """);

        assertThat(Invocation.of("what-if", model).err()).isEmpty();
        assertThat(Invocation.of("what-if", model, "--sweep", "load=1,2.5").err())
                .containsOnlyOnce("row is held while a busy queue is used");
    }

    @Test
    void aSweepIsCsv() {
        assertThat(Invocation.of("what-if", model, "--sweep", "resources.cpu.servers=2:4:1", "--csv")
                        .out()
                        .lines())
                .hasSize(4)
                .last()
                .asString()
                .startsWith("4,50,200,cpu,");
    }

    @Test
    void wrongFlagsAreNamedAndExitWithTwo() {
        Map.of(
                        List.of("plan", "--objective", "p90=1s"), "is not an objective",
                        List.of("plan", "--objective", "nobody:p95=1s"), "nobody is not a workload",
                        List.of("plan", "--load", "NaN"), "must be above 0",
                        List.of("plan", "--price", "cpus=3"), "Did you mean \"cpu\"?",
                        List.of("what-if", "--lose", "cpu=2"), "fewer than the 2",
                        List.of("what-if", "--faster", "cpu"), "an equals sign",
                        List.of("what-if", "--sweep", "resources.cpu.server=1,2"), "Did you mean \"servers\"?",
                        List.of("what-if", "--csv", "--sensitivity"), "needs --sweep")
                .forEach((words, cause) -> {
                    Invocation run = Invocation.of(words.get(0), model, words.get(1), words.get(2));
                    assertThat(run.status()).as("%s", words).isEqualTo(2);
                    assertThat(run.err()).contains(cause);
                });
    }
}
