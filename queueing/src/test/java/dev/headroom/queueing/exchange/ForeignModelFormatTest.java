package dev.headroom.queueing.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Performance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForeignModelFormatTest {
    private static final String LQN = """
            # A shop, with every construct that is read.
            G "a # in a
               comment" 1e-5 50 10 0.9 -1
            P 0
              p users f i
              p host s 0.01 m 2 R 2
              p dbhost p
            -1
            T 0
              t users r visit -1 users z 2 m 10
              t web h get put -1 host m 4
              t db f query -1 dbhost 1
              t log i write -1 dbhost
            -1
            E 0
              s visit 0 0.001 0.002 -1
              y visit get 0 0.7 0 -1
              y visit put 0 0 0.3 -1
              s get 0.2 -1
              c get 0.5 -1
              p get 3
              s put 0.1 0.2 -1
              Z put 0.05 -1
              f put 1 0 -1
              y put query 2 -1
              s query 0.05 -1
              s write 0.01 -1
              a write 5
            -1
            """;

    private static final Model SEPARABLE = ModelFile.parse("test", """
            resources: {cpu: {servers: 2}, bus: {speedup: [1, 1.5]}, "a <&> \\"wire\\"": {kind: delay}}
            workloads:
              a: {users: 2, thinkTime: 1, demands: {cpu: 0.3, bus: {visits: 2, serviceTime: 0.1}}}
              b: {users: 3, demands: {cpu: 0.2, bus: 0.4, "a <&> \\"wire\\"": 1}}
            """);

    @TempDir
    Path folder;

    private Model read(String name, String text) throws IOException {
        return ModelFile.read(Files.writeString(folder.resolve(name), text));
    }

    @Test
    void lqnBecomesTasksWithReferenceTasksAsWorkloads() throws IOException {
        assertThat(read("shop.lqn", LQN)).isEqualTo(ModelFile.parse("expected", """
                resources: {users-processor: {kind: delay}, host: {servers: 2}, dbhost: {scheduling: priority}}
                workloads:
                  users: {users: 10, thinkTime: 2, calls: {visit: 1, visit_2: 1}}
                  write: {arrivalRate: 5, calls: {write: 1}}
                tasks:
                  users:
                    processor: users-processor
                    threads: infinite
                    entries:
                      visit: {demand: 0.001, calls: {get: 0.7}, geometricCalls: true}
                      visit_2: {demand: 0.002, calls: {put: 0.3}, geometricCalls: true}
                  web:
                    processor: host
                    threads: 4
                    entries:
                      get: {demand: 0.1, variability: 0.5, priority: 3}
                      put: {phases: [{demand: 0.05, delay: 0.05, calls: {query: 2}}, {demand: 0.1}]}
                  db: {processor: dbhost, priority: 1, entries: {query: {demand: 0.05}}}
                  log: {processor: dbhost, threads: infinite, entries: {write: {demand: 0.01}}}
                """));
    }

    @Test
    void anEntryThatIsCalledBothWaysGetsAnAsynchronousTwin() throws IOException {
        Model model = read("shop.lqn", LQN.replace("y put query", "z write query 1 -1\ny put query"));
        assertThat(model.tasks().values()).anySatisfy(task -> {
            assertThat(task.entries()).containsKeys("query", "query-async");
            assertThat(task.entries().get("query-async"))
                    .isEqualTo(task.entries().get("query").withAsynchronous(true));
        });
        assertThat(read("shop.lqnx", ForeignModelFormat.LQNX.write(model))).isEqualTo(model);
    }

    @Test
    void aLayeredModelSurvivesLqnxAndYaml() throws IOException {
        Model model = read("shop.lqn", LQN);
        assertThat(read("shop.lqnx", ForeignModelFormat.LQNX.write(model))).isEqualTo(model);
        assertThat(read("shop.yaml", ModelFile.yaml(model))).isEqualTo(model);
    }

    @Test
    void poolsAndDemandsAreWrittenAsTasksThatBehaveAlike() throws IOException {
        Model model = ModelFile.parse("test", """
                resources: {cpu: {servers: 2}, disk: {scheduling: fcfs}, pool: {kind: pool, size: 2}}
                workloads:
                  a: {users: 6, thinkTime: 1, demands: {cpu: 0.1}, holding: {pool: {cpu: 0.2, disk: 0.1}}}
                  b: {arrivalRate: 2, demands: {disk: {visits: 2, serviceTime: 0.05}}}
                """);
        Simulation simulation = new Simulation(1, 1_000_000);
        Performance copy = simulation.solve(read("copy.lqnx", ForeignModelFormat.LQNX.write(model)));
        simulation
                .solve(model)
                .workloads()
                .forEach((name, result) -> assertThat(copy.workload(name).responseTime())
                        .isCloseTo(result.responseTime(), withinPercentage(3)));
    }

    @Test
    void aSeparableModelSurvivesJmva() throws IOException {
        Performance copy = Solver.means(read("copy.jmva", ForeignModelFormat.JMVA.write(SEPARABLE)));
        Solver.means(SEPARABLE)
                .workloads()
                .forEach((name, result) ->
                        assertThat(copy.workload(name).responseTime()).isCloseTo(result.responseTime(), within(1e-9)));
        assertThat(copy.resources()).containsOnlyKeys(SEPARABLE.resources().keySet());
    }

    @Test
    void whatAModelLacksIsRefusedByNameAndLine() {
        Map.of(
                        "F get query 0.5 -1", "shop.lqn:28: Headroom does not model forwarding",
                        "A write start", "activity graphs",
                        "a write $rate", "SPEX variables",
                        "y write qeury 1 -1", "Did you mean \"query\"",
                        "a write fast", "must be a number",
                        "y query put 1 -1", "web -> db -> web")
                .forEach((line, message) -> assertThatThrownBy(() -> read("shop.lqn", LQN.replace("a write 5", line)))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(message));
        assertThatThrownBy(() -> read("shop.lqn", LQN.replace("m 4", "m 4 r 2")))
                .hasMessageContaining("replication");
    }

    @Test
    void whatAFormatLacksIsRefusedByName() throws IOException {
        assertThatThrownBy(() -> ForeignModelFormat.LQNX.write(SEPARABLE))
                .hasMessage("A .lqnx file cannot hold the speedup of bus.");
        Model varying = ModelFile.change(SEPARABLE, List.of("workloads.a.profile=[{duration: 1h, load: 2}]"));
        assertThatThrownBy(() -> ForeignModelFormat.JMVA.write(varying))
                .hasMessageContaining("cannot hold the what-if of a");
        Model layered = read("shop.lqn", LQN);
        assertThatThrownBy(() -> ForeignModelFormat.JMVA.write(layered)).hasMessageContaining("cannot hold tasks");
    }

    @Test
    void anExternalEntityIsNeverRead() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "private");
        String xml = "<!DOCTYPE model [<!ENTITY e SYSTEM \"" + other.toUri() + "\">]><model>&e;</model>";
        assertThatThrownBy(() -> read("a.jmva", xml))
                .hasMessageEndingWith("a.jmva:1: a DOCTYPE is not read. Remove it.");
    }

    @Test
    void damagedFilesAreReadOrRefusedButNeverCrash() throws IOException {
        Map<ForeignModelFormat, String> whole = new TreeMap<>(Map.of(
                ForeignModelFormat.LQN, LQN,
                ForeignModelFormat.LQNX, ForeignModelFormat.LQNX.write(read("shop.lqn", LQN)),
                ForeignModelFormat.JMVA, ForeignModelFormat.JMVA.write(SEPARABLE)));
        Random random = new Random(1);
        whole.forEach((format, text) -> {
            int refused = 0;
            for (int trial = 0; trial < 500; trial++) {
                int at = random.nextInt(text.length() - 8);
                String patch = List.of("", "0", "-1", " ", "\"", "1e999").get(random.nextInt(6));
                try {
                    ModelFile.check(format.parse(
                            "damaged", text.substring(0, at) + patch + text.substring(at + random.nextInt(8))));
                } catch (BadInputException refusal) {
                    refused++;
                }
            }
            assertThat(refused).isBetween(100, 499);
        });
    }
}
