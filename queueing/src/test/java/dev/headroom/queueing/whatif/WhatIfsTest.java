package dev.headroom.queueing.whatif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WhatIfsTest {
    private static Solution solve(String example, String... changes) {
        return Solved.by(Method.AUTO, Solved.example(example, changes));
    }

    private static Solution analyze(String example, String... changes) {
        return Solved.analytically(Solved.example(example, changes));
    }

    @Test
    void retriesMakeThroughputPeakAndFall() {
        Capacity capacity = solve("retries").capacity();
        double peakUsers = 40 * capacity.peakAt();
        assertThat(solve("retries", "workloads.transfer.users=" + peakUsers)
                        .performance()
                        .throughput())
                .isCloseTo(capacity.throughput(), withinPercentage(0.01));
        Solution crowded = solve("retries", "workloads.transfer.users=" + 3 * peakUsers);
        assertThat(crowded.performance().throughput()).isLessThan(0.7 * capacity.throughput());
        assertThat(crowded.capacity().loadFactor()).isCloseTo(1.0 / 3, withinPercentage(2));
        assertThat(solve("retries", "workloads.transfer.retries=null")
                        .capacity()
                        .throughput())
                .isCloseTo(800, within(1e-6));
    }

    @Test
    void aWorkloadThatNeverSlowsDownDoesNotHideThePeakOfAnother() {
        Capacity capacity = solve("retries", "workloads.ping={users: 5, demands: {network: 1ms}}")
                .capacity();
        assertThat(capacity.peakAt()).isCloseTo(solve("retries").capacity().peakAt(), withinPercentage(3));
    }

    @Test
    void retriesMatchARunOfOptimisticTransactions() {
        // Twenty users attempt without pause, each for one second, at evenly spread moments.
        SplittableRandom random = new SplittableRandom(1);
        int users = 20;
        int[] writtenAt = new int[1000];
        Arrays.fill(writtenAt, -users);
        int commits = 0;
        for (int tick = 0; tick < 100_000; tick++) {
            int began = tick - users;
            int[] items = random.ints(8, 0, writtenAt.length).toArray();
            if (Arrays.stream(items).allMatch(item -> writtenAt[item] <= began)) {
                commits++;
                for (int item : items) {
                    writtenAt[item] = tick;
                }
            }
        }
        Solution solution = Solved.analytically(
                "{resources: {db: {kind: delay}}, workloads: {w: {users: 20, demands: {db: 1}, retries: {items: 1000, writes: 8}}}}");
        assertThat(solution.performance().throughput()).isCloseTo(commits * users / 100_000.0, withinPercentage(3));
    }

    @Test
    void retriesLowerTheCapacityOfAnOpenBaseline() {
        Model model = Solved.example("shop", "workloads.checkout.retries={items: 50, writes: 4}");
        double limit = Solved.analytically(model).capacity().loadFactor();
        assertThat(limit)
                .isLessThan(0.95 * Solver.capacity(Solved.example("shop")).loadFactor());
        assertThat(Solver.means(model.atLoad(0.98 * limit)).saturated()).isFalse();
        assertThat(Solver.means(model.atLoad(1.02 * limit)).saturated()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 4", "users: 5, thinkTime: 1"})
    void aWorkloadThatRetriesHasPercentilesBesideOthersAtAQueueInOrder(String intensity) {
        Solution solution = Solved.analytically("""
                resources: {disk: {scheduling: fcfs}}
                workloads:
                  read: {arrivalRate: 10, demands: {disk: 20ms}}
                  write: {%s, demands: {disk: 50ms}, retries: {items: 50, writes: 4}}
                """.formatted(intensity));

        assertThat(solution.percentilesOf("write").p99())
                .isBetween(
                        solution.workload("write").responseTime(),
                        10 * solution.workload("write").responseTime());
    }

    @Test
    void swappingGivesTheBooksFiguresOnASharedAndOnADedicatedDevice() {
        assertThat(swapping().responseTime()).isCloseTo(27.9799, withinPercentage(0.001));
        assertThat(swapping("workloads.sessions.swapping.device=swap-disk").responseTime())
                .isCloseTo(25.8709, withinPercentage(0.001));
        assertThat(swapping("resources.memory.size=15"))
                .isEqualTo(swapping("resources.memory.size=15", "workloads.sessions.swapping=null"));
    }

    private static WorkloadResult swapping(String... changes) {
        return Solved.by(Method.FLOW_EQUIVALENT, Solved.example("swapping", changes))
                .workload("sessions");
    }

    @Test
    void fewReadyUsersAreSwappedOnlySometimes() {
        Solution solution =
                solve("swapping", "workloads.sessions.users=6", "workloads.sessions.swapping.device=swap-disk");
        double chance = solution.resource("swap-disk").utilization()
                / 0.3
                / solution.performance().throughput();
        assertThat(chance).isCloseTo(3 / (6 - solution.resource("memory").queueLength()), withinPercentage(0.01));
    }

    @Test
    void pagingGivesTheBooksFigureAndThrashesBeyondIt() {
        Solution five = solve("paging");
        assertThat(five.workload("jobs").throughput()).isCloseTo(0.118834, withinPercentage(0.05));
        assertThat(five.capacity().peakAt()).isCloseTo(1, within(0.01));
        Solution ten = solve("paging", "workloads.jobs.users=10");
        assertThat(ten.workload("jobs").throughput()).isCloseTo(1 / 37.5, withinPercentage(0.1));
    }

    @Test
    void aPoolKeepsPagingFromThrashing() {
        Solution solution = solve(
                "paging",
                "resources.memory={kind: pool, size: 5}",
                "workloads.jobs.users=20",
                "workloads.jobs.demands=null",
                "workloads.jobs.holding.memory={cpu: 3, disk1: 8, disk2: 2}");
        assertThat(solution.workload("jobs").throughput()).isCloseTo(0.118834, withinPercentage(0.05));
    }

    @Test
    void aVaryingLoadWeighsThroughputByTimeAndResponseTimeByCompletions() {
        Model steady = Solved.example("varying-load", "workloads.staff.profile=null");
        double completions = 0;
        double seconds = 0;
        for (double[] period : new double[][] {{10, 0.3}, {11, 1.35}, {3, 2.05}}) {
            WorkloadResult result = Solver.means(steady.atLoad(period[1])).workload("staff");
            completions += period[0] * result.throughput();
            seconds += period[0] * result.throughput() * result.responseTime();
        }
        Solution day = solve("varying-load");
        assertThat(day.workload("staff").throughput()).isCloseTo(completions / 24, withinPercentage(1e-6));
        assertThat(day.workload("staff").responseTime()).isCloseTo(seconds / completions, withinPercentage(1e-6));
        assertThat(day.percentilesOf("staff").p99())
                .isGreaterThan(
                        3 * Solved.analytically(steady).percentilesOf("staff").p99());
        assertThat(day.capacity()).isEqualTo(Solver.capacity(steady.atLoad(2.05)));
    }

    @Test
    void profilesWithDifferentPeriodsAreLaidOverEachOther() {
        Model model = Solved.example("shop", "workloads.browse.profile=[1, 2]", "workloads.checkout.profile=[0, 1, 1]");
        assertThat(VaryingLoad.periods(model))
                .extracting(period -> Math.round(6 * period.share()))
                .containsExactly(2L, 1L, 3L);
        assertThat(Solved.analytically(model).workload("checkout").throughput()).isCloseTo(16.0 / 3, within(1e-9));
    }

    @Test
    void aGoalTakesFromTheInteractiveUsersOnlyWhatTheBatchLacks() {
        Solution free = Solved.analytically(Solved.example("batch-goal", "workloads.reports.goal=null"));
        assertThat(free.workload("reports").throughput()).isLessThan(0.07);
        Solution guaranteed = analyze("batch-goal");
        assertThat(guaranteed.workload("reports").throughput()).isEqualTo(0.1);
        // The simulator gives them 18.5.
        assertThat(guaranteed.workload("interactive").throughput()).isBetween(18.0, 19.0);
        assertThat(analyze("batch-goal", "workloads.reports.goal=0.001")
                        .performance()
                        .workloads())
                .isEqualTo(free.performance().workloads());
    }

    @Test
    void aGoalOutOfReachIsSaidToBeMissed() {
        Solution solution = analyze("batch-goal", "workloads.reports.goal=5");
        assertThat(solution.workload("reports").throughput()).isBetween(0.4, 0.5);
        assertThat(solution.performance().steps()).startsWith("throughput goal missed");
        assertThat(analyze("batch-goal").performance().steps()).startsWith("throughput goal");
    }

    @Test
    void whatAGoalCostsTheUsersMatchesASimulationWithTheBatchServedFirst() {
        Model served = Solved.example(
                "batch-goal", "workloads.reports={arrivalRate: 0.1, priority: 3, demands: {cpu: 2, disk: 1}}");
        WorkloadResult simulated = new Simulation(7, 4_000_000).solve(served).workload("interactive");
        Solution solution = solve("batch-goal");
        assertThat(solution.workload("interactive").responseTime())
                .isCloseTo(simulated.responseTime(), withinPercentage(6));
        assertThat(solution.percentilesOf("interactive").p99())
                .isCloseTo(simulated.sampled().percentiles().p99(), withinPercentage(10));
    }

    @Test
    void aWindowMatchesARunOfThePacedSource() {
        Solution solution = solve("flow-control", "resources.hop2.background=0");
        SplittableRandom random = new SplittableRandom(1);
        int[] hops = new int[5];
        int credits = 7;
        int delivered = 0;
        int ticks = 2_000_000;
        // Uniformized: the source ticks 60 times a second, and each of the four hops 100 times.
        for (int tick = 0; tick < ticks; tick++) {
            int draw = random.nextInt(460);
            if (draw >= 400 && credits > 0) {
                credits--;
                hops[0]++;
            } else if (draw < 400 && hops[draw / 100] > 0) {
                hops[draw / 100]--;
                hops[draw / 100 + 1]++;
                credits += draw >= 300 && ++delivered % 4 == 0 ? 4 : 0;
            }
        }
        assertThat(solution.workload("messages").throughput())
                .isCloseTo(460.0 * delivered / ticks, withinPercentage(4))
                .isLessThan(50);
    }

    @Test
    void aWindowOfOneAlternatesBetweenSendingAndDeliveringAndAWideOneHoldsNothingBack() {
        assertThat(solve("flow-control", "workloads.messages.window=1")
                        .performance()
                        .throughput())
                .isCloseTo(1 / (1 / 60.0 + 0.03 + 0.01 / 0.7), withinPercentage(1e-4));
        Performance wide = Solver.means(Solved.example("flow-control", "workloads.messages.window=32"));
        assertThat(wide.converged()).isTrue();
        assertThat(wide.throughput()).isBetween(59.7, 60.0);
    }

    @Test
    void aSharedMediumLosesThroughputToCollisions() {
        assertThat(solve("shared-medium").performance().throughput()).isCloseTo(3245.68, withinPercentage(0.001));
        assertThat(solve("shared-medium", "resources.channel.medium=null")
                        .performance()
                        .throughput())
                .isGreaterThan(1.1 * 3245.68);
    }

    @Test
    void aModuleThatIsNotReentrantLimitsHardwareWithRoomToSpare() {
        Model model = Solved.example("software-resources");
        Solution solution = Solved.analytically(model);
        assertThat(solution.bottleneck()).contains("linker");
        assertThat(solution.workload("release").responseTime())
                .isCloseTo(
                        new Simulation(1, 1_000_000)
                                .solve(model)
                                .workload("release")
                                .responseTime(),
                        withinPercentage(5));
        Solution reentrant =
                Solved.analytically(Solved.example("software-resources", "resources.linker={kind: pool, size: 100}"));
        assertThat(reentrant.workload("release").responseTime())
                .isLessThan(0.65 * solution.workload("release").responseTime());
    }

    @Test
    void aProposedFeatureSumsItsStepsLoopsAndBranches() {
        for (Object[] expected :
                new Object[][] {{"best", 0.010, 0.005}, {"typical", 0.025, 0.016}, {"worst", 0.085, 0.130}}) {
            Work work = Solved.example("proposed-feature", "workloads.recommend.case=" + expected[0])
                    .workload("recommend")
                    .work();
            assertThat(work.secondsAt("web-cpu")).isCloseTo((Double) expected[1], within(1e-12));
            assertThat(work.holding().get("db-pool").secondsAt("db-cpu"))
                    .isCloseTo((Double) expected[2], within(1e-12));
        }
        assertThat(solve("proposed-feature").bottleneck()).contains("web-cpu");
        assertThat(solve("proposed-feature", "workloads.recommend.case=worst").bottleneck())
                .contains("db-cpu");
    }

    @Test
    void aHybridSolutionMatchesAFullSimulationWithFarMoreRequestsPerStep() {
        Model model = Solved.example("hybrid");
        Simulation simulation = new Simulation(1, 1_500_000);
        Performance hybrid = HybridSimulation.solve(model, Solver::means, simulation);
        Performance full = simulation.solve(model);
        for (String name : model.workloads().keySet()) {
            assertThat(hybrid.workload(name).responseTime())
                    .isCloseTo(full.workload(name).responseTime(), withinPercentage(6));
        }
        assertThat(hybrid.resource("cpu").utilization())
                .isCloseTo(full.resource("cpu").utilization(), withinPercentage(2));
        assertThat(hybrid.workload("free").sampled().responseTimeMargin())
                .isLessThan(full.workload("free").sampled().responseTimeMargin());
        assertThat(solve("hybrid").performance().steps()).containsExactly("hybrid", "flow equivalent");
    }

    @Test
    void iteratedWhatIfsAreNotSimulated() {
        assertThatThrownBy(() -> Solver.solve(Solved.example("retries"), Method.SIMULATION))
                .hasMessageEndingWith("Use auto.");
        assertThatThrownBy(() -> Solver.solve(Solved.example("flow-control"), Method.SIMULATION))
                .hasMessageContaining("what-ifs");
    }

    @Test
    void aSharedMediumMatchesARunOfItsSlots() {
        SplittableRandom random = new SplittableRandom(1);
        int slots = 100_000;
        long won = IntStream.range(0, slots)
                .filter(slot -> random.ints(5, 0, 5).filter(draw -> draw == 0).count() == 1)
                .count();
        // A packet is as long as four slots.
        assertThat(Solved.example("shared-medium").resource("channel").rate(5))
                .isCloseTo(4.0 * won / (4 * won + slots - won), withinPercentage(0.5));
    }

    @Test
    void aHybridSolutionKeepsTheWaitBehindLongVisitsInsideThePool() {
        Model model = Solved.model("""
                resources: {pool: {kind: pool, size: 3, hybrid: true}, disk: {scheduling: fcfs}, net: {kind: delay}}
                workloads:
                  short: {arrivalRate: 20, holding: {pool: {disk: 1ms, net: 50ms}}}
                  long: {arrivalRate: 7, holding: {pool: {disk: 30ms, net: 50ms}}}
                """);
        Simulation simulation = new Simulation(1, 1_000_000);
        assertThat(HybridSimulation.solve(model, Solver::means, simulation)
                        .workload("short")
                        .responseTime())
                .isCloseTo(simulation.solve(model).workload("short").responseTime(), withinPercentage(8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            workloads.checkout.retries={items: 50, writes: 4}
            workloads.checkout.swapping={pool: db-pool, device: db-disk, time: 20ms}
            workloads.checkout.paging={memory: 10, lifetime: {10: 5ms}, processor: db-cpu, device: db-disk, faultTime: 5ms}
            workloads.checkout.profile=[0.2, 4]
            resources.db-cpu.scheduling=priority;workloads.batch={users: 2, priority: -1, demands: {db-cpu: 50ms}, goal: 37}
            resources.radio={medium: {slot: 1ms, packet: 10ms}};workloads.checkout.demands.radio=10ms
            resources.index={kind: lock};workloads.checkout.holding.index={web-cpu: 50ms}
            workloads.checkout.steps=[{repeat: [1, 5], demands: {web-cpu: 5ms}}]
            resources.db-pool.hybrid=true;resources.db-pool.scheduling=priority;workloads.browse.priority=1;resources.db-pool.size=2
            workloads.sync={arrivalRate: 50, window: 2, holding: {db-pool: {db-cpu: 50ms}}}
            """)
    void eachWhatIfSlowsABaselineWithFittedTerms(String changes) {
        Model baseline = Solved.example(
                "shop",
                "resources.web-cpu.overhead=0.1",
                "workloads.checkout.demands.web-cpu={serviceTime: 30ms, queueing: 0.8, awaited: 0.9}");
        Solution changed = Solved.by(Method.AUTO, ModelFile.change(baseline, List.of(changes.split(";"))));
        assertThat(changed.performance().converged()).isTrue();
        assertThat(changed.workload("checkout").responseTime())
                .isGreaterThan(
                        1.03 * Solver.means(baseline).workload("checkout").responseTime());
    }
}
