package dev.headroom.queueing.layered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RefinedWaitTest {
    private static final String FAST_BESIDE_SLOW = """
            resources: {wire: {kind: delay}}
            workloads: {a: {users: 1, thinkTime: 1, calls: {quick: 1}}, b: {users: 1, thinkTime: 100, calls: {long: 1}}}
            tasks: {store: {processor: wire, entries: {quick: {demand: 1}, long: {demand: 100}}}}
            """;

    private static double responseTime(String yaml) {
        Performance means = Solver.means(ModelFile.parse("test", yaml));
        assertThat(means.converged()).isTrue();
        return means.workload("a").responseTime();
    }

    private static void assertCloseToSimulation(String yaml, double percent) {
        Performance simulated = new Simulation(1, 2_000_000).solve(ModelFile.parse("test", yaml));
        assertThat(responseTime(yaml)).isCloseTo(simulated.workload("a").responseTime(), withinPercentage(percent));
    }

    @Test
    void aFastClientSeldomMeetsASlowOne() {
        Performance means = Solver.means(ModelFile.parse("test", FAST_BESIDE_SLOW));
        assertThat(means.workload("a").throughput()).isCloseTo(0.253096, withinPercentage(3));
        assertThat(means.workload("b").throughput()).isCloseTo(0.004987, withinPercentage(1));
    }

    @Test
    void repeatedShortCallsWaitForALongOneOnlyOnce() {
        assertCloseToSimulation("""
                resources: {wire: {kind: delay}}
                workloads: {a: {arrivalRate: 1, calls: {quick: 5}}, b: {arrivalRate: 0.4, calls: {long: 1}}}
                tasks: {store: {processor: wire, entries: {quick: {demand: 0.01}, long: {demand: 1}}}}
                """, 15);
    }

    @Test
    void shortSlicesOfDifferentTasksFollowEachOtherThroughAQueue() {
        assertCloseToSimulation("""
                resources: {cpu: {scheduling: fcfs}}
                workloads: {a: {users: 8, thinkTime: 0.25, calls: {page: 1}}}
                tasks:
                  web: {processor: cpu, threads: infinite, entries: {page: {demand: 0.003, calls: {find: 2}}}}
                  index: {processor: cpu, threads: infinite, entries: {find: {demand: 0.002, calls: {read: 0.5}}}}
                  store: {processor: cpu, threads: infinite, entries: {read: {demand: 0.025}}}
                """, 12);
    }

    @Test
    void aCallerThatComesStraightBackWaitsOutItsOwnSecondPhase() {
        assertThat(responseTime("""
                resources: {cpu: {}}
                workloads: {a: {users: 1, thinkTime: 1, calls: {put: 1}}}
                tasks: {store: {processor: cpu, entries: {put: {phases: [{demand: 1}, {demand: 3}]}}}}
                """)).isCloseTo(1 + 3 * 0.75, withinPercentage(0.1));
    }

    @Test
    void aRequestOvertakesItsOwnSecondPhaseByAnotherRoute() {
        assertThat(responseTime("""
                resources: {wire: {kind: delay}}
                workloads: {a: {arrivalRate: 1e-6, calls: {save: 1, check: 1}}}
                tasks:
                  writer: {processor: wire, threads: infinite, entries: {save: {calls: {put: 1}}}}
                  reader: {processor: wire, threads: infinite, entries: {check: {calls: {get: 1}}}}
                  store: {processor: wire, entries: {put: {phases: [{demand: 1}, {demand: 3}]}, get: {demand: 1}}}
                """)).isCloseTo(1 + 3 + 1, withinPercentage(0.1));
    }

    @Test
    void aSecondPhaseSlowsItsCallerOnTheSameProcessor() {
        assertCloseToSimulation("""
                resources: {cpu: {}}
                workloads: {a: {arrivalRate: 0.02, calls: {page: 1}}}
                tasks:
                  web: {processor: cpu, threads: infinite, entries: {page: {demand: 2, calls: {put: 1}}}}
                  store: {processor: cpu, threads: infinite, entries: {put: {phases: [{demand: 0.1}, {demand: 1}]}}}
                """, 5);
    }

    @Test
    void aUserDoesNotMeetItselfBeneathATaskWhoseOtherEntryIsBusy() {
        assertThat(responseTime("""
                resources: {wire: {kind: delay}}
                workloads: {a: {users: 1, calls: {page: 1, read: 1}}, b: {users: 1, calls: {ping: 1}}}
                tasks:
                  web: {processor: wire, threads: 2, entries: {page: {calls: {read: 1}}, ping: {demand: 0.1}}}
                  store: {processor: wire, entries: {read: {demand: 1}}}
                """)).isCloseTo(2, withinPercentage(2));
    }

    @Test
    void theNamedMethodKeepsThePapersWaits() {
        Model model = ModelFile.parse("test", FAST_BESIDE_SLOW);
        assertThat(Solver.solve(model, Method.RENDEZVOUS).performance())
                .isEqualTo(new RendezvousSolver(LayeredWaits.PUBLISHED).solve(model))
                .isNotEqualTo(Solver.means(model));
    }

    @Test
    void aClosedModelWithHundredsOfEntriesGetsThePapersWaits() {
        Task task = Task.on("cpu", 1);
        for (int entry = 0; entry < 250; entry++) {
            task = task.with("e" + entry, Task.Entry.of(Task.Phase.of(0.01, 0, Map.of())));
        }
        Model model = Model.EMPTY
                .with("cpu", Resource.of(Resource.Kind.QUEUE))
                .with("store", task)
                .with("a", Workload.closed(3, 0.1).withCalls("e0", 3));
        assertThat(Solver.means(model)).isEqualTo(new RendezvousSolver(LayeredWaits.PUBLISHED).solve(model));
    }
}
