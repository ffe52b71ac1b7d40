package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.laws.Bounds;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every method owes. {@link Solved} holds each solution to Little's law and the response time law. */
class SolverContractTest {
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SIMULATION")
    void oneUserNeverWaits(Method method) {
        Solution solution = Solved.by(method, Solved.model("""
                resources: {cpu: {servers: 2}, disk: {scheduling: fcfs}, net: {kind: delay}}
                workloads: {one: {users: 1, thinkTime: 4, demands: {cpu: 1, disk: 2, net: 3}}}
                """));
        assertThat(solution.workload("one").responseTime()).isCloseTo(6, withinPercentage(0.01));
        assertThat(solution.resource("cpu").utilization()).isCloseTo(0.05, withinPercentage(0.01));
        assertThat(solution.bottleneck()).contains("disk");
        assertThat(solution.capacity().throughput()).isCloseTo(0.5, withinPercentage(0.01));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SIMULATION")
    void throughputStaysWithinItsBoundsAndRisesWithUsersAndSpeed(Method method) {
        for (int seed = 0; seed < 12; seed++) {
            Model model = new RandomModels(seed, 0.5).separable(1, 1);
            Workload workload = model.workload("w0");
            double[] demands = workload.work().demands().values().stream()
                    .mapToDouble(Demand::seconds)
                    .toArray();
            Bounds.Range range =
                    Bounds.asymptotic(workload.intensity(), demands).throughput();
            double throughput = throughput(method, model);
            assertThat(throughput).isBetween(range.low() * 0.9999, range.high() * 1.0001);
            assertThat(throughput(method, model.atLoad(2))).isGreaterThan(throughput * 0.9999);
            Model faster =
                    model.with("w0", workload.withWork(workload.work().map((resource, demand) -> demand.times(0.8))));
            assertThat(throughput(method, faster)).isGreaterThan(throughput);
        }
    }

    private static double throughput(Method method, Model model) {
        return Solved.by(method, model).workload("w0").throughput();
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"AUTO", "SIMULATION", "GLOBAL_BALANCE"})
    void anyModelIsSolvedLawfullyOrRefusedWithARemedy(Method method) {
        for (int seed = 0; seed < 25; seed++) {
            try {
                Solved.by(method, new RandomModels(seed, 0.5).anything());
            } catch (BadInputException refused) {
                assertThat(refused)
                        .hasMessageStartingWith(method.label() + " cannot")
                        .hasMessageEndingWith("auto.");
            }
        }
    }

    @Test
    void analysisIsLawfulAndNearlyAlwaysSettlesEvenOverSixPowersOfTen() {
        long unsettled = IntStream.range(0, 120)
                .mapToObj(seed -> Solved.analytically(new RandomModels(seed, seed % 3 == 0 ? 3 : 0.7).anything()))
                .filter(solution -> !solution.performance().converged())
                .count();
        assertThat(unsettled).isLessThanOrEqualTo(2);
    }

    @Test
    void whatIfsAreLawfulOnAnyModel() {
        long settled = IntStream.range(0, 25)
                .mapToObj(seed -> Solved.by(Method.AUTO, new RandomModels(seed, 0.5).withWhatIf()))
                .filter(solution -> solution.performance().converged())
                .count();
        assertThat(settled).isGreaterThanOrEqualTo(24);
    }

    @Test
    void iterationsNestedThreeDeepEndEvenWhereTheInnermostFails() {
        Solution solution = Solved.by(Method.AUTO, new RandomModels(201, 0.5).withWhatIf());
        assertThat(solution.performance().steps()).startsWith("swapping", "shadow servers");
    }

    @Test
    void aThousandLocksAndHundredsOfWeightsAreSolved() {
        Model model =
                Model.EMPTY.with("cpu", Resource.of(Resource.Kind.QUEUE).withScheduling(Resource.Scheduling.WEIGHTED));
        for (int c = 0; c < 200; c++) {
            Work work = Work.NONE.with("cpu", Demand.of(0.002));
            for (int lock = 0; lock < 5; lock++) {
                model = model.with(c + "." + lock, Resource.of(Resource.Kind.LOCK));
                work = work.holding(c + "." + lock, Work.NONE.with("cpu", Demand.of(0.0001)));
            }
            model = model.with("w" + c, Workload.open(1).withWork(work).withWeight(1 + c % 2));
        }
        Solution solution = Solver.solve(model);
        assertThat(solution.bottleneck()).contains("cpu");
        assertThat(solution.workload("w1").responseTime())
                .isLessThan(solution.workload("w0").responseTime());
    }

    @Test
    void openModelsSlowDownWithLoadAndSaturateExactlyAtTheirCapacity() {
        List<Model> models = IntStream.range(0, 200)
                .mapToObj(seed -> new RandomModels(seed, 0.5).anything())
                .filter(model ->
                        model.open() && Double.isFinite(Solver.capacity(model).loadFactor()))
                // Falling demands or a speedup can make a queue quicker under load.
                .filter(model -> model.resources().values().stream()
                        .allMatch(r -> r.overhead() >= 0 && r.speedup().isEmpty()))
                .toList();
        assertThat(models).hasSizeGreaterThan(20);
        for (Model model : models) {
            double limit = Solver.capacity(model).loadFactor();
            double[] times = DoubleStream.of(0.3, 0.6, 0.9, 0.995, 1.005)
                    .map(share -> Solver.means(model.atLoad(share * limit)).workloads().values().stream()
                            .mapToDouble(WorkloadResult::responseTime)
                            .sum())
                    .toArray();
            assertThat(times).as(ModelFile.yaml(model)).isSorted().endsWith(Double.POSITIVE_INFINITY);
            assertThat(times[3]).as(ModelFile.yaml(model)).isFinite();
        }
    }

    @Test
    void aModelTooLargeForAMethodIsRefusedNamingOneThatFits() {
        Model model = new RandomModels(1, 0.5).separable(8, 1).atLoad(100);
        assertThatThrownBy(() -> Solver.solve(model, Method.EXACT_MVA))
                .hasMessage("exact-mva cannot solve this model: it is too large. Use linearizer or auto.");
        assertThat(Solved.by(Method.AUTO, model).performance().method()).isEqualTo(Method.LINEARIZER);
    }

    @Test
    void aTrillionUsersServersOrSlotsAreSolved() {
        Solution crowd = Solved.by(Method.AUTO, Solved.model("""
                resources: {cpu: {servers: 4}, disk: {}}
                workloads: {all: {users: 1e12, thinkTime: 1, demands: {cpu: 0.1, disk: 0.01}}}
                """));
        assertThat(crowd.workload("all").throughput()).isCloseTo(40, withinPercentage(0.01));
        Solution roomy = Solved.analytically("""
                resources: {cpu: {servers: 1e12}, pool: {kind: pool, size: 1e9}, net: {kind: delay}}
                workloads: {all: {arrivalRate: 100, demands: {cpu: 1}, holding: {pool: {net: 2}}}}
                """);
        assertThat(roomy.workload("all").responseTime()).isCloseTo(3, withinPercentage(0.01));
        assertThat(roomy.capacity().throughput()).isCloseTo(5e8, withinPercentage(0.01));
    }

    @Test
    void anInvalidModelIsRefusedThoughItCameFromNoFile() {
        Model model = Model.EMPTY.with("web", Workload.open(-1).withDemand("cpu", 1));
        assertThatThrownBy(() -> Solver.solve(model))
                .hasMessageContainingAll("web.arrivalRate", "cpu is not a resource");
    }

    @Test
    void aSeparableMethodSaysWhenItIgnoresScheduling() {
        Model model = Solved.example("batch-goal", "workloads.reports.goal=null");
        assertThat(Solved.by(Method.EXACT_MVA, model).performance().steps()).containsExactly("scheduling ignored");
    }

    @Test
    void autoGivesAFittedModelTheAnswerOfALiveProjection() {
        Model model = Solved.example("software-resources", "resources.cpu.background=0.1");
        assertThat(Solver.solve(model)).isEqualTo(Solver.analytically(model));
    }
}
