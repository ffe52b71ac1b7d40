package dev.headroom.queueing.balance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

class GlobalBalanceTest {
    private static final Model TWO_LOCKS = ModelFile.parse("Agrawal and Buzen 1981, table 4", """
            resources: {cpu: {}, disk1: {}, disk2: {}, disk3: {}, cs1: {kind: lock}, cs2: {kind: lock}}
            workloads:
              jobs:
                users: 1
                demands:
                  cpu: {visits: 10, serviceTime: 0.02}
                  disk1: {visits: 1.4, serviceTime: 0.04}
                  disk2: {visits: 0.9, serviceTime: 0.04}
                  disk3: {visits: 0.9, serviceTime: 0.04}
                holding:
                  cs1: {cpu: {visits: 3, serviceTime: 0.02}, disk1: {visits: 1.44, serviceTime: 0.04}}
                  cs2: {cpu: {visits: 4.0432, serviceTime: 0.02}, disk2: {visits: 3.0324, serviceTime: 0.04}}
            """);

    private static Solution balance(Model model) {
        return Solver.solve(model, Method.GLOBAL_BALANCE);
    }

    @Test
    void autoIsWithinThreePercentOfTheAggregateServerPapersExactThroughputs() {
        double[] exact = {1.54378, 2.11473, 2.36649, 2.49173, 2.55869, 2.59603, 2.61746, 2.63006};
        for (int users = 1; users <= exact.length; users++) {
            Solution solution = Solver.solve(TWO_LOCKS.atLoad(users));
            assertThat(solution.workload("jobs").throughput()).isCloseTo(exact[users - 1], withinPercentage(3));
        }
    }

    @Test
    void orderOfArrivalCountsAtAFirstComeServer() {
        Solution solution = balance(ModelFile.parse("Woodside et al. 1995, section VII", """
                resources: {server: {scheduling: fcfs}}
                workloads:
                  fast: {users: 1, thinkTime: 1, demands: {server: 1}}
                  slow: {users: 1, thinkTime: 100, demands: {server: 100}}
                """));
        assertThat(solution.workload("fast").throughput()).isCloseTo(0.253096, within(1e-6));
    }

    @Test
    void aSeparableModelGetsTheMeansOfExactMvaHoweverManyStatesItHas() {
        Model model = ModelFile.parse("test", """
                resources: {cpu: {servers: 2}, bus: {speedup: [1, 1.6]}, disk: {background: 0.2}}
                workloads:
                  a: {users: 1, thinkTime: 1, demands: {cpu: {visits: 3, serviceTime: 0.2}, bus: 0.2, disk: 0.1}}
                  b: {users: 1, thinkTime: 2, demands: {cpu: {visits: 0.5, serviceTime: 1}, disk: {visits: 0.4, serviceTime: 1}}}
                """);
        for (int users : new int[] {2, 6}) {
            Solution exact = Solver.solve(model.atLoad(users), Method.EXACT_MVA);
            balance(model.atLoad(users))
                    .performance()
                    .workloads()
                    .forEach((name, result) -> assertThat(result.responseTime())
                            .isCloseTo(exact.workload(name).responseTime(), withinPercentage(1e-5)));
        }
    }

    @Test
    void itAgreesWithTheSimulatorOnEveryScheduleAndOnNestedHolding() {
        for (String scheduling : List.of("fcfs", "priority", "weighted")) {
            Model model = ModelFile.parse("test", """
                    resources:
                      cpu: {servers: 1.5, scheduling: %s}
                      pool: {kind: pool, size: 3, scheduling: priority}
                      lock: {kind: lock}
                    workloads:
                      a: {users: 2, thinkTime: 1, priority: 1, weight: 4, holding: {pool: {cpu: 0.2, lock: {cpu: 0.1}}}}
                      b: {users: 3, thinkTime: 0.5, demands: {cpu: 0.1}, holding: {pool: {lock: {cpu: 0.4}}}}
                    """.formatted(scheduling));
            Performance simulated = new Simulation(1, 1_500_000).solve(model);
            Performance exact = balance(model).performance();
            exact.workloads()
                    .forEach((name, result) -> assertThat(
                                    simulated.workload(name).responseTime())
                            .isCloseTo(result.responseTime(), withinPercentage(1.5)));
            exact.resources()
                    .forEach((name, result) -> assertThat(
                                    simulated.resource(name).utilization())
                            .isCloseTo(result.utilization(), within(0.01)));
        }
    }

    @Test
    void aStarvedWorkloadIsNotPassedOffAsSolved() {
        assertThat(balance(ModelFile.parse("test", """
                resources: {cpu: {scheduling: priority}}
                workloads:
                  a: {users: 1, priority: 1, demands: {cpu: 1}}
                  b: {users: 1, thinkTime: 1, demands: {cpu: 1}}
                """)).performance().converged())
                .isFalse();
    }

    @Test
    void aLargeModelIsRefusedWithAMethodThatFits() {
        assertThatThrownBy(() -> balance(TWO_LOCKS.atLoad(1000)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("too many states. Use flow-equivalent");
    }
}
