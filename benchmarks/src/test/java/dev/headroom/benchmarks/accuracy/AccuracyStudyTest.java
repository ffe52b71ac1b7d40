package dev.headroom.benchmarks.accuracy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.balance.GlobalBalance;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Properties of the solvers over seeded random models of every family. */
class AccuracyStudyTest {
    private static final double OVERLOAD = 1.05;

    /** Apart from the study's own seeds, so that mending a failure here does not flatter its figures. */
    private static final long FIRST_SEED = 1000;

    private static final int MODELS = 5;
    private static final long STEPS = 400_000;

    @Test
    void analyticAnswersAreCloseToTheSimulators() {
        for (ModelFamily family : ModelFamily.values()) {
            SolverComparison analytic = SolverComparison.analytic();
            // Their long requests are too rare for a short simulation to be sure of.
            long steps =
                    family == ModelFamily.CROWDED_POOLS || family == ModelFamily.PREEMPTED_QUEUES ? 5 * STEPS : STEPS;
            AccuracyStudy.compare(family, false, FIRST_SEED, MODELS, steps, List.of(analytic));
            AccuracyStudy.compare(family, true, FIRST_SEED, MODELS, steps, List.of(analytic));
            double allowed = family == ModelFamily.SINGLE_THREADS ? 0.15 : family == ModelFamily.SEPARABLE ? 0.02 : 0.1;
            assertThat(analytic.throughput.mean()).as("%s throughput", family).isLessThan(allowed);
            assertThat(analytic.responseTime.mean()).as("%s mean", family).isLessThan(allowed);
            assertThat(analytic.p95.mean()).as("%s p95", family).isLessThan(allowed + 0.08);
            assertThat(analytic.p99.mean()).as("%s p99", family).isLessThan(allowed + 0.15);
            assertThat(analytic.unsettled()).isZero();
        }
    }

    @Test
    void capacityIsCloseToWhatACrowdGetsThrough() {
        for (ModelFamily family :
                List.of(ModelFamily.POOLS, ModelFamily.LOCKS, ModelFamily.PATHS, ModelFamily.SERVICES)) {
            assertThat(AccuracyStudy.capacity(family, FIRST_SEED, MODELS, STEPS).mean())
                    .as("%s", family)
                    .isLessThan(0.06);
        }
    }

    @Test
    void rendezvousGlobalBalanceAndSimulationKeepTheOperationalLaws() {
        for (ModelFamily family : ModelFamily.values()) {
            for (long seed = 0; seed < 3; seed++) {
                Model model = family.closed(seed);
                assertLaws(model, Solver.solve(model, Method.RENDEZVOUS).performance(), 1e-4);
                assertLaws(model, new Simulation(seed, STEPS).solve(model), 8);
                Model small =
                        model.mapWorkloads((name, workload) -> workload.withIntensity(new Intensity.Closed(1, 0.1)));
                if (new GlobalBalance().refusal(small).isEmpty()) {
                    assertLaws(small, new GlobalBalance().solve(small), 1e-6);
                }
            }
        }
    }

    private static void assertLaws(Model model, Performance result, double percent) {
        model.workloads().forEach((name, workload) -> {
            WorkloadResult own = result.workload(name);
            if (workload.intensity() instanceof Intensity.Closed closed) {
                assertThat(own.throughput() * (own.responseTime() + closed.thinkTime()))
                        .isCloseTo(closed.users(), withinPercentage(percent));
            }
            double demand = model.resources().keySet().stream()
                    .mapToDouble(workload.work()::secondsAt)
                    .sum();
            assertThat(own.responseTime()).isGreaterThanOrEqualTo(demand * (1 - percent / 100));
        });
        result.resources()
                .values()
                .forEach(resource -> assertThat(resource.utilization()).isBetween(0.0, 1.0));
        model.resources().forEach((name, resource) -> {
            double busy = model.workloads().keySet().stream()
                    .mapToDouble(w -> result.workload(w).throughput()
                            * model.workload(w).work().secondsAt(name))
                    .sum();
            if (busy > 0 && resource.kind() == Resource.Kind.QUEUE && resource.attachment() == null) {
                assertThat(result.resource(name).utilization())
                        .isCloseTo(resource.background() + busy / resource.servers(), withinPercentage(percent));
            }
        });
    }

    @Test
    void layeredAndPathModelsSlowDownWithLoadAndSaturateAtTheirCapacity() {
        for (ModelFamily family : List.of(ModelFamily.SERVICES, ModelFamily.SINGLE_THREADS, ModelFamily.PATHS)) {
            for (long seed = 0; seed < 20; seed++) {
                double capacity = Solver.capacity(family.open(seed)).throughput();
                assertThat(loadUntilSaturated(family, seed).throughput()).isBetween(0.97 * capacity, 1.05 * capacity);
            }
        }
    }

    @Test
    void preemptedModelsSlowDownWithLoadAndFillAQueueWithoutLosingUrgentWork() {
        for (long seed = 0; seed < 20; seed++) {
            Model model = ModelFamily.PREEMPTED_QUEUES.open(seed);
            double urgent = OVERLOAD
                    * Solver.capacity(model).loadFactor()
                    * Solver.means(model).workload("long").throughput();
            Performance overloaded = loadUntilSaturated(ModelFamily.PREEMPTED_QUEUES, seed);
            assertThat(overloaded.workload("long").throughput()).isCloseTo(urgent, withinPercentage(0.1));
            assertThat(overloaded.resources().values())
                    .anySatisfy(queue -> assertThat(queue.utilization()).isCloseTo(1, withinPercentage(0.1)));
        }
    }

    /** Checks that times rise on the way, and returns the result beyond capacity. */
    private static Performance loadUntilSaturated(ModelFamily family, long seed) {
        Model model = family.open(seed);
        double capacity = Solver.capacity(model).loadFactor();
        String workload = model.workloads().keySet().iterator().next();
        List<Double> times = Stream.of(0.1, 0.4, 0.7, 0.9)
                .map(load -> Solver.means(model.atLoad(load * capacity))
                        .workload(workload)
                        .responseTime())
                .toList();
        assertThat(times).as("%s %d", family, seed).isSorted().allMatch(Double::isFinite);
        Performance overloaded = Solver.means(model.atLoad(OVERLOAD * capacity));
        assertThat(overloaded.saturated()).as("%s %d", family, seed).isTrue();
        return overloaded;
    }

    @Test
    void extremeSettingsGiveAnAnswerWithoutNaNOrAreRefused() {
        List<String> values = List.of("0", "1e-9", "0.3", "0.999999", "1", "2.5", "3000", "1e12");
        Pattern number = Pattern.compile("(?<=: )\\d[\\d.]*");
        Random random = new Random(1);
        int answered = 0;
        for (int trial = 0; trial < Integer.getInteger("trials", 120); trial++) {
            ModelFamily family = List.of(
                            ModelFamily.SERVICES, ModelFamily.SINGLE_THREADS, ModelFamily.PATHS, ModelFamily.POOLS)
                    .get(trial % 4);
            String yaml = number.matcher(ModelFile.yaml(family.model(random.nextBoolean(), trial))
                            .replace("version: 1", ""))
                    .replaceAll(match ->
                            random.nextInt(8) == 0 ? values.get(random.nextInt(values.size())) : match.group());
            try {
                Model model = ModelFile.parse("extreme", yaml);
                Solution solution = Solver.solve(model, Method.RENDEZVOUS);
                assertThat(solution.toString()).as(yaml).doesNotContain("NaN");
                solution.performance()
                        .resources()
                        .values()
                        .forEach(resource ->
                                assertThat(resource.utilization()).as(yaml).isBetween(0.0, 1.0));
                if (Simulation.STANDARD.refusal(model).isEmpty()) {
                    assertThat(new Simulation(1, 20_000).solve(model).toString())
                            .as(yaml)
                            .doesNotContain("NaN");
                }
                answered++;
            } catch (BadInputException refused) {
                assertThat(refused.problems()).isNotEmpty();
            }
        }
        assertThat(answered).isGreaterThan(60);
    }
}
