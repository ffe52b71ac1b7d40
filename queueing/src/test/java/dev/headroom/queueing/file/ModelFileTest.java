package dev.headroom.queueing.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
    private static final Model ROUTES = Solved.model("""
            resources: {db.cpu: {}, db: {kind: pool, size: 3}}
            workloads:
              GET /a.b: {arrivalRate: 1, demands: {db.cpu: {visits: 2, serviceTime: 1, variance: 4, queueing: 0.5}}}
              GET /a: {users: 2, thinkTime: 1}
              "/q?x=1": {arrivalRate: 1}
            """);

    private static Model change(String... changes) {
        return ModelFile.change(ROUTES, List.of(changes));
    }

    @Test
    void everyExampleReadsBackEqualFromYamlAndJson() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("..", "examples", "models"))) {
            List<Model> models = files.filter(file -> file.toString().endsWith(".yaml"))
                    .map(ModelFile::read)
                    .toList();
            assertThat(models).hasSizeGreaterThan(10).allSatisfy(model -> {
                assertThat(ModelFile.parse("a", ModelFile.yaml(model))).isEqualTo(model);
                assertThat(ModelFile.parse("a", ModelFile.json(model))).isEqualTo(model);
            });
        }
    }

    @Test
    void oddNamesAndEveryCalibrationTermSurviveWriting() {
        Model model = Model.EMPTY
                .with(
                        "holding",
                        Resource.of(Resource.Kind.QUEUE)
                                .withServers(0.6)
                                .withBackground(0.1)
                                .withOverhead(-0.2))
                .with("null", Resource.of(Resource.Kind.LOCK).withQueueing(1.0 / 3))
                .with(
                        "<<",
                        Workload.open(0)
                                .withWork(Work.NONE.holding(
                                        "null",
                                        Work.NONE.with(
                                                "holding",
                                                Demand.of(1e-9).withAwaited(0.7).withQueueing(0)))))
                .with("{uri}: \"é\"\n", Workload.closed(0.5, 2));
        assertThat(ModelFile.parse("a", ModelFile.yaml(model))).isEqualTo(model);
    }

    @Test
    void poolsNestByNameOrUnderHolding() {
        String text =
                "{resources: {a: {kind: pool}, b: {kind: lock}, cpu: {}}, workloads: {w: {users: 1, holding: {a: %s}}}}";
        assertThat(Solved.model(text.formatted("{b: {cpu: 1}}")))
                .isEqualTo(Solved.model(text.formatted("{holding: {b: {cpu: 1}}}")));
    }

    @Test
    void allProblemsAreReportedAtOnceWithTheirLines() {
        assertThatThrownBy(() -> Solved.model("""
                resources:
                  cpu: {servrs: 2}
                  row: {kind: lock, size: 2}
                workloads:
                  web:
                    demands: {cpus: 1ms, row: fast}
                """)).hasMessage("""
                test.yaml:2: resources.cpu.servrs is not a setting. Did you mean "servers"?
                test.yaml:3: resources.row is a lock, which has one holder. For more, make it a pool.
                test.yaml:5: workloads.web needs arrivalRate or users.
                test.yaml:6: workloads.web.demands.cpus is not a resource. Did you mean "cpu"?
                test.yaml:6: workloads.web.demands.row is a pool or lock. Put it under holding, with the demands made while it is held.
                test.yaml:6: workloads.web.demands.row must be a duration, such as 0.3 or 300ms, not "fast".""");
    }

    @Test
    void locksTakenInBothOrdersAreRefused() {
        assertThatThrownBy(() -> Solved.model("""
                resources: {a: {kind: lock}, b: {kind: lock}, cpu: {}}
                workloads:
                  one: {users: 1, holding: {a: {b: {cpu: 1}}}}
                  two: {users: 1, steps: [{holding: b, steps: [{holding: a, demands: {cpu: 1}}]}]}
                """))
                .hasMessageContaining("test.yaml:4")
                .hasMessageContaining("can deadlock");
    }

    @Test
    void aPathTakesTheLongestNameThatFits() {
        Model model = change(
                "workloads.GET /a.b.arrivalRate=80",
                "workloads.GET /a.demands.db.cpu=5ms",
                "resources.db.size=9",
                "workloads./q?x=1.arrivalRate=7");
        assertThat(model.workload("GET /a.b").intensity()).isEqualTo(new Intensity.Open(80));
        assertThat(model.workload("GET /a").work().secondsAt("db.cpu")).isEqualTo(0.005);
        assertThat(model.resource("db").servers()).isEqualTo(9);
        assertThat(model.workload("/q?x=1").intensity()).isEqualTo(new Intensity.Open(7));
    }

    @Test
    void aNewDemandKeepsItsVisitsShapeAndCalibration() {
        assertThat(change("workloads.GET /a.b.demands.db.cpu=1")
                        .workload("GET /a.b")
                        .work()
                        .demands())
                .containsEntry("db.cpu", Demand.of(2, 0.5).withVariance(1).withQueueing(0.5));
    }

    @Test
    void changesAddRemoveAndSwitchBetweenOpenAndClosed() {
        Model model = change(
                "workloads.v1.2={arrivalRate: 5, demands: {db.cpu: 1}}",
                "workloads.v1.2.demands.db.cpu.visits=3",
                "workloads.GET /a.b=null",
                "workloads.GET /a.arrivalRate=4");
        assertThat(model.workloads()).containsOnlyKeys("GET /a", "/q?x=1", "v1.2");
        assertThat(model.workload("v1.2").work().secondsAt("db.cpu")).isEqualTo(3);
        assertThat(model.open()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            workloads.GET /b.arrivalRate=1          | "GET /b" is not among the workloads. Did you mean "GET /a"?
            workloads.GET /a.user=1                 | Did you mean "users"?
            workloads.GET /a.users                  | a change is PATH=VALUE
            workloads.GET /a.users=1,5              | decimal point
            workloads.GET /a.users=1e13             | at most 1e12
            workloads.GET /a.thinkTime=0            | takes no time
            workloads.GET /a.window=4               | needs a workload with an arrivalRate
            workloads.GET /a.retries={items: 2, reads: 3} | more items than there are
            workloads.GET /a.steps=[{repeat: [1, 2, 3, 4]}] | [best, typical, worst]
            workloads.GET /a.case=worst             | applies only to steps
            resources.db.background=1               | from 0 to below 1
            resources.db.cpu=null                   | db.cpu is not a resource
            version=2                               | reads versions up to 1
            """)
    void aBadChangeNamesItsCause(String change, String cause) {
        assertThatThrownBy(() -> change(change))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aNumberThatIsNoneIsNotTakenForTheDefault() {
        Model model = ROUTES.with("db.cpu", ROUTES.resource("db.cpu").withServers(Double.NaN));
        assertThatThrownBy(() -> ModelFile.check(model)).hasMessage("model: resources.db.cpu.servers is not a number.");
    }

    @Test
    void stepsAddedToAFittedDemandAreAwaitedAndKeepTheSpreadOfBoth() {
        Demand both = Solved.model("""
                resources: {disk: {}}
                workloads:
                  w:
                    arrivalRate: 0
                    demands: {disk: {serviceTime: 1, variance: 0, awaited: 0}}
                    steps: [{repeat: 9, demands: {disk: 0.1}}]
                """).workload("w").work().demands().get("disk");
        assertThat(both.seconds() * both.awaited()).isCloseTo(0.9, within(1e-12));
        assertThat(both.variance()).isCloseTo((1 + 9 * 0.02) / 10 - 0.19 * 0.19, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2001 | 1   | 1     | a model may have 2000
            1000 | 501 | 1     | 500000 pairs
            1    | 1   | 10001 | at most 10000 rates
            """)
    void aModelBeyondItsLimitsIsRefused(int workloads, int resources, int speedups, String cause) {
        String text = "{resources: {%s}, workloads: {%s}}"
                .formatted(
                        numbered(resources, "r%d: {speedup: " + Collections.nCopies(speedups, 1) + "}"),
                        numbered(workloads, "w%d: {arrivalRate: 1}"));
        assertThatThrownBy(() -> Solved.model(text)).hasMessageContaining(cause);
    }

    private static String numbered(int count, String pattern) {
        return IntStream.range(0, count).mapToObj(pattern::formatted).collect(Collectors.joining(", "));
    }

    @Test
    void aFileBeyondItsLimitIsRefusedThoughItIsZipped(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("large.yaml.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(new byte[(16 << 20) + 1]);
        }
        assertThatThrownBy(() -> ModelFile.read(file)).hasMessageEndingWith("is larger than the limit of 16 MB.");
    }
}
