package dev.headroom.queueing.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static Performance simulate(String yaml) {
        return new Simulation(1, 1_500_000).solve(ModelFile.parse("test", yaml));
    }

    private static void assertResponseTime(Performance result, String workload, double expected) {
        assertThat(result.workload(workload).responseTime()).isCloseTo(expected, withinPercentage(3));
    }

    @Test
    void oneFirstComeServerGivesExponentialResponseTimes() {
        Performance result = simulate("""
                resources: {disk: {scheduling: fcfs}}
                workloads: {a: {arrivalRate: 5, demands: {disk: 0.1}}}
                """);
        assertResponseTime(result, "a", 0.2);
        Percentiles tail = result.workload("a").sampled().percentiles();
        assertThat(tail.p95()).isCloseTo(0.2 * Math.log(20), withinPercentage(3));
        assertThat(tail.p99()).isCloseTo(0.2 * Math.log(100), withinPercentage(4));
        assertThat(result.resource("disk").utilization()).isCloseTo(0.5, within(0.01));
        assertThat(result.resource("disk").queueLength()).isCloseTo(1, within(0.03));
    }

    @Test
    void varianceLengthensAFirstComeQueueAsPollaczekAndKhinchineSay() {
        for (double variance : new double[] {0, 0.3, 4}) {
            Performance result = simulate("""
                    resources: {disk: {scheduling: fcfs}}
                    workloads: {a: {arrivalRate: 0.5, demands: {disk: {serviceTime: 1, variance: %s}}}}
                    """.formatted(variance));
            assertResponseTime(result, "a", 1 + (1 + variance) / 2);
        }
    }

    @Test
    void preemptivePriorityHidesTheLowerWorkload() {
        Performance result = simulate("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  high: {arrivalRate: 0.3, priority: 2, demands: {cpu: 1}}
                  low: {arrivalRate: 0.3, demands: {cpu: 1}}
                """);
        assertResponseTime(result, "high", 1 / 0.7);
        assertResponseTime(result, "low", 1 / (0.7 * 0.4));
    }

    @Test
    void weightsGiveTheTimesOfDiscriminatoryProcessorSharing() {
        Performance result = simulate("""
                resources: {cpu: {scheduling: weighted}}
                workloads:
                  heavy: {arrivalRate: 0.3, weight: 3, demands: {cpu: 1}}
                  light: {arrivalRate: 0.3, demands: {cpu: 1}}
                """);
        double shift = 0.3 * 2 / (3 * 0.7 + 0.7);
        assertResponseTime(result, "heavy", (1 - shift) / 0.4);
        assertResponseTime(result, "light", (1 + shift) / 0.4);
    }

    @Test
    void backgroundSharesSeveralServersLikeAnyWorkload() {
        Performance result = simulate("""
                resources: {cpu: {servers: 2, background: 0.3}}
                workloads: {a: {arrivalRate: 0.6, demands: {cpu: 1}}}
                """);
        assertResponseTime(result, "a", 1 / (1 - 0.6 * 0.6));
        assertThat(result.resource("cpu").utilization()).isCloseTo(0.6, within(0.01));
    }

    @Test
    void aFractionOfAServerIsASlowOne() {
        assertResponseTime(simulate("""
                resources: {cpu: {servers: 0.6}}
                workloads: {a: {arrivalRate: 0.3, demands: {cpu: 1}}}
                """), "a", 1 / 0.3);
    }

    @Test
    void aSpeedupSetsTheRateForTheNumberPresent() {
        assertResponseTime(simulate("""
                resources: {bus: {speedup: [1, 1.5]}}
                workloads: {a: {users: 3, demands: {bus: 1}}}
                """), "a", 2);
    }

    @Test
    void aFractionOfAUserIsPresentPartOfTheTime() {
        Performance result = simulate("""
                resources: {wire: {kind: delay}}
                workloads: {a: {users: 1.4, thinkTime: 3, demands: {wire: 1}}}
                """);
        assertThat(result.workload("a").throughput()).isCloseTo(0.35, withinPercentage(1));
    }

    @Test
    void aLockInsideAPoolServesOneAtATime() {
        Performance result = simulate("""
                resources: {wire: {kind: delay}, pool: {kind: pool, size: 3}, lock: {kind: lock}}
                workloads: {a: {users: 10, holding: {pool: {lock: {wire: 1}}}}}
                """);
        assertThat(result.workload("a").residenceAt("pool")).isCloseTo(7, withinPercentage(1));
        assertThat(result.workload("a").residenceAt("lock")).isCloseTo(2, withinPercentage(1));
        assertThat(result.resource("pool").utilization()).isCloseTo(1, within(1e-6));
    }

    @Test
    void backgroundTakesPartOfALock() {
        Performance result = simulate("""
                resources: {wire: {kind: delay}, lock: {kind: lock, background: 0.25}}
                workloads: {a: {users: 5, holding: {lock: {wire: 1}}}}
                """);
        assertThat(result.workload("a").throughput()).isCloseTo(0.75, withinPercentage(1));
    }

    @Test
    void aSecondPhaseHoldsTheThreadButNotTheCaller() {
        Performance result = simulate("""
                resources: {cpu: {}}
                workloads: {a: {arrivalRate: 0.25, calls: {put: 1}}}
                tasks:
                  store: {processor: cpu, networkDelay: 0.5, entries: {put: {phases: [{demand: 1}, {demand: 1}]}}}
                """);
        assertResponseTime(result, "a", 0.5 + 0.25 * 6 / (2 * 0.5) + 1);
        assertThat(result.resource("store").utilization()).isCloseTo(0.5, within(0.01));
    }

    @Test
    void devicesBehindOnePathTransferInTurn() {
        Performance result = simulate("""
                resources:
                  link: {kind: path}
                  one: {attachment: {through: link, transferShare: 1}}
                  two: {attachment: {through: link, transferShare: 1}}
                workloads: {a: {users: 1, demands: {one: 1}}, b: {users: 1, demands: {two: 1}}}
                """);
        assertResponseTime(result, "a", 2);
        assertThat(result.resource("link").utilization()).isCloseTo(1, within(1e-6));
    }

    @Test
    void confidenceIntervalsCoverTheTruthAboutAsOftenAsTheySay() {
        Model model = ModelFile.parse("test", """
                resources: {cpu: {}}
                workloads: {a: {arrivalRate: 0.6, demands: {cpu: 1}}}
                """);
        long covered = IntStream.range(0, 100)
                .mapToObj(seed -> new Simulation(seed, 50_000).solve(model).workload("a"))
                .filter(a -> Math.abs(a.responseTime() - 2.5) <= a.sampled().responseTimeMargin())
                .count();
        assertThat(covered).isBetween(88L, 99L);
    }

    @Test
    void aWorkloadTooRareToObserveIsNotConverged() {
        assertThat(simulate("""
                resources: {cpu: {}}
                workloads: {a: {arrivalRate: 0.6, demands: {cpu: 1}}, b: {arrivalRate: 1e-9, demands: {cpu: 1}}}
                """).converged()).isFalse();
    }

    @Test
    void aQueueThatKeepsGrowingIsNotConverged() {
        assertThat(simulate("""
        resources: {disk: {scheduling: fcfs}}
        workloads: {a: {arrivalRate: 1.03, demands: {disk: 1}}}
        """).converged()).isFalse();
    }

    @Test
    void aHistoryFollowsChangesOfLoadAndDemandAndRepeatsWithItsSeed() {
        Model model = ModelFile.parse("test", """
                resources: {cpu: {}}
                workloads: {a: {arrivalRate: 10, calls: {get: 2}}}
                tasks: {store: {processor: cpu, threads: 4, entries: {get: {demand: 0.01}}}}
                """);
        Simulator simulator = Simulator.of(model, 7);
        SimulatedCounters before = simulator.run(1000);
        simulator.change(ModelFile.change(model.atLoad(2), List.of("tasks.store.entries.get.demand=0.015")));
        SimulatedCounters after = simulator.run(1000);
        assertThat(before).isEqualTo(Simulator.of(model, 7).run(1000));
        assertThat(before.resources().get("cpu").busySeconds()).isCloseTo(200, withinPercentage(4));
        assertThat(after.resources().get("cpu").busySeconds()).isCloseTo(600, withinPercentage(4));
        assertThat(after.calls().get(0).count()).isCloseTo(40_000, withinPercentage(3));
    }
}
