package dev.headroom.queueing.published;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The papers' worked examples, at their recomputed values where the print is off. */
class PublishedFiguresTest {
    private static final String TWO_CLASSES = """
            resources: {cpu: {}, disk: {}}
            workloads: {a: {users: 1, demands: {cpu: 1, disk: 3}}, b: {users: 1, demands: {cpu: 2, disk: 4}}}
            """;
    private static final String MEMORY = """
            resources: {cpu: {}, disk1: {}, disk2: {}, memory: {kind: pool, size: 3}}
            workloads: {a: {users: 15, thinkTime: 60, holding: {memory: {cpu: 3, disk1: 4, disk2: 2}}}}
            """;
    private static final String LOCKS = """
            resources: {cpu: {}, disk1: {}, disk2: {}, disk3: {}, cs1: {kind: lock}, cs2: {kind: lock}}
            workloads:
              a:
                users: 4
                demands: {cpu: 0.2, disk1: 0.056, disk2: 0.036, disk3: 0.036}
                holding: {cs1: {cpu: 0.06, disk1: 0.0576}, cs2: {cpu: 0.080864, disk2: 0.121296}}
            """;
    private static final String FOUR_DISKS = """
            resources: {cpu: {scheduling: %s}, d1: {}, d2: {}, d3: {}, d4: {}}
            workloads:
              a: {users: 10, thinkTime: 10, priority: 1, demands: {cpu: %s, d1: 2, d2: 2, d3: 2, d4: 2}}
              b: {users: 6, demands: {cpu: {visits: 20, serviceTime: 2}, d1: 2, d2: 4, d3: 6, d4: 8}}
            """;

    private static Solution solve(Method method, String yaml, String... changes) {
        return Solved.by(method, ModelFile.change(Solved.model(yaml), List.of(changes)));
    }

    private static void assertFigure(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, withinPercentage(0.01));
    }

    @Test
    void exactMvaGivesTable6point1() {
        Solution solution = solve(Method.EXACT_MVA, """
                resources: {cpu: {}, disk1: {}, disk2: {}}
                workloads: {a: {users: 4, thinkTime: 15, demands: {cpu: 0.605, disk1: 2.1, disk2: 1.35}}}
                """);
        assertFigure(solution.workload("a").responseTime(), 5.2601);
    }

    @Test
    void exactMvaAndSchweitzerGiveTables7point3And7point4() {
        assertFigure(solve(Method.EXACT_MVA, TWO_CLASSES).workload("a").throughput(), 3.0 / 19);
        assertFigure(solve(Method.SCHWEITZER, TWO_CLASSES).workload("a").responseTime(), 6.50423);
    }

    @Test
    void aMixedModelGivesFigure7point4() {
        Solution solution = solve(Method.AUTO, """
                resources: {cpu: {}, disk: {}}
                workloads:
                  a: {arrivalRate: 1, demands: {cpu: 0.25, disk: 0.16666667}}
                  b: {arrivalRate: 0.5, demands: {cpu: 0.5, disk: 1}}
                  c: {users: 1, demands: {cpu: 0.5, disk: 1}}
                  d: {users: 1, demands: {cpu: 1, disk: 1.33333333}}
                """);
        assertFigure(solution.workload("b").responseTime(), 9.05263);
        assertFigure(solution.workload("c").throughput(), 0.157895);
    }

    @Test
    void aPriorityQueueBesideAFlowEquivalentGivesFigure8point6() {
        Solution solution = solve(Method.FLOW_EQUIVALENT, """
                resources: {cpu: {scheduling: priority}, disk1: {}, disk2: {}}
                workloads:
                  a: {users: 1, priority: 2, demands: {cpu: 240, disk1: 300}}
                  b: {users: 2, priority: 1, demands: {cpu: 143, disk1: 80, disk2: 300}}
                """);
        assertFigure(solution.workload("a").throughput(), 0.00165591);
        assertFigure(solution.resource("cpu").queueLength(), 1.23619);
    }

    @Test
    void aMemoryConstraintGivesTable9point6() {
        Solution solution = solve(Method.FLOW_EQUIVALENT, MEMORY);
        assertFigure(solution.workload("a").responseTime(), 25.6977);
        assertFigure(solution.workload("a").residenceAt("memory"), 10.8878);
        assertFigure(solution.resource("memory").utilization(), 2.59223 / 3);
    }

    @Test
    void aConstrainedWorkloadBesideAFreeOneGivesTable9point10() {
        Solution solution = solve(Method.FLOW_EQUIVALENT, """
                resources: {cpu: {}, disk: {}, memory: {kind: pool, size: 6}}
                workloads:
                  a: {users: 7, holding: {memory: {cpu: 0.74, disk: 2.26}}}
                  batch: {users: 1, demands: {cpu: 330, disk: 1025}}
                """);
        assertFigure(solution.workload("a").responseTime(), 18.4652);
        assertFigure(solution.workload("batch").throughput(), 0.000139497);
    }

    @Test
    void twoWorkloadsThatShareMemoryFareAboutAsOneAndPriorityPartsThem() {
        String[] halves = {
            "workloads.a.users=8",
            "workloads.b={users: 7, thinkTime: 60, holding: {memory: {cpu: 3, disk1: 4, disk2: 2}}}"
        };
        Solution equal = solve(Method.FLOW_EQUIVALENT, MEMORY, halves);
        assertThat(equal.performance().steps()).containsExactly("flow equivalent");
        assertThat(equal.performance().throughput()).isCloseTo(0.175034, withinPercentage(5));
        Solution ranked = solve(
                Method.FLOW_EQUIVALENT,
                MEMORY,
                halves[0],
                halves[1],
                "workloads.a.priority=1",
                "resources.memory.scheduling=priority");
        assertThat(ranked.workload("a").responseTime())
                .isLessThan(0.8 * equal.workload("a").responseTime());
        assertThat(ranked.workload("b").responseTime())
                .isGreaterThan(equal.workload("b").responseTime());
    }

    @Test
    void anOpenMemoryConstraintOverADelayIsErlangsQueue() {
        Solution solution = solve(Method.FLOW_EQUIVALENT, """
                resources: {net: {kind: delay}, memory: {kind: pool, size: 2}}
                workloads: {a: {arrivalRate: 1, holding: {memory: {net: 1}}}}
                """);
        assertFigure(solution.workload("a").responseTime(), 4.0 / 3);
    }

    @Test
    void shadowServersGiveTable11point1() {
        Solution solution = solve(Method.SHADOW_SERVER, FOUR_DISKS.formatted("priority", "4"));
        assertFigure(solution.workload("a").responseTime(), 32.6658);
        assertFigure(solution.resource("cpu").utilization(), 1);
        assertThat(solution.performance().resources()).containsOnlyKeys("cpu", "d1", "d2", "d3", "d4");
    }

    @Test
    void unequalVisitsInOrderGiveTable11point2() {
        Solution solution = solve(Method.FCFS_MVA, FOUR_DISKS.formatted("fcfs", "{visits: 8, serviceTime: 0.125}"));
        assertFigure(solution.workload("a").responseTime(), 104.359);
    }

    @Test
    void varianceInOrderGivesTable11point3() {
        Solution solution = solve(
                Method.FCFS_MVA,
                FOUR_DISKS.formatted("fcfs", "{visits: 8, serviceTime: 0.5, variance: 0.5}"),
                "workloads.b=null");
        assertFigure(solution.workload("a").responseTime(), 35.5454);
    }

    @Test
    void biasedSharingWeighsTheQueueThatAnArrivalFinds() {
        // Alone, b is at the cpu a third of the time; a finds it there with half its own weight.
        Solution solution =
                solve(Method.FCFS_MVA, TWO_CLASSES, "resources.cpu.scheduling=weighted", "workloads.a.weight=2");
        assertFigure(solution.workload("a").residenceAt("cpu"), 1 + 1.0 / 6);
    }

    @Test
    void aggregateServersGiveTheirTable4() {
        Solution solution = solve(Method.AGGREGATE_SERVER, LOCKS);
        assertFigure(solution.workload("a").throughput(), 2.64103);
        assertFigure(solution.resource("cs2").utilization(), 0.722382);
    }

    @Test
    void ignoringTheLocksOrTheirContentionGivesTheirTable5() {
        String plain =
                "{resources: {cpu: {}, disk1: {}, disk2: {}, disk3: {}, cs1: {}, cs2: {}}, workloads: {a: {users: 4, demands: %s}}}";
        Solution h1 = solve(
                Method.EXACT_MVA,
                plain.formatted("{cpu: 0.2, disk1: 0.056, disk2: 0.036, disk3: 0.036, cs1: 0.1176, cs2: 0.20216}"));
        Solution nocs = solve(
                Method.EXACT_MVA, plain.formatted("{cpu: 0.340864, disk1: 0.1136, disk2: 0.157296, disk3: 0.036}"));
        assertThat(h1.performance().throughput()).isCloseTo(3.51, within(0.005));
        assertThat(nocs.performance().throughput()).isCloseTo(2.77, within(0.005));
    }

    @Test
    void loadDependentRatesComeCloserToTheExactThroughputThanPlainAggregateServers() {
        Solution table6 = solve(Method.EXACT_MVA, """
                resources:
                  cpu: {speedup: [0.602, 0.709, 0.822, 1]}
                  disk1: {speedup: [0.878, 0.905, 0.939, 1]}
                  disk2: {speedup: [0.764, 0.825, 0.890, 1]}
                  disk3: {}
                  cs1: {speedup: [0.522, 0.612, 0.751, 0.989]}
                  cs2: {speedup: [0.508, 0.623, 0.775, 1.022]}
                workloads: {a: {users: 4, demands: {cpu: 0.2, disk1: 0.056, disk2: 0.036, disk3: 0.036, cs1: 0.118, cs2: 0.202}}}
                """);
        assertThat(table6.performance().throughput()).isCloseTo(2.49173, withinPercentage(0.6));
        assertThat(Solver.means(Solved.model(LOCKS)).throughput()).isCloseTo(2.49173, withinPercentage(3));
    }

    @Test
    void aggregateServersExtendToOpenWorkloadsAndSeveralCores() {
        Solution solution =
                solve(Method.AGGREGATE_SERVER, LOCKS, "workloads.a.arrivalRate=2", "resources.cpu.servers=4");
        assertThat(solution.performance().steps()).contains("extended beyond the published case", "aggregate server");
        assertThat(solution.resource("cs2").utilization()).isBetween(2 * 0.20216, 0.45);
    }
}
