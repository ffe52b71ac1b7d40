package dev.headroom.queueing.layered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

class RendezvousTest {
    private static final String SERVICE = """
            resources: {cpu: {}, wire: {kind: delay}}
            workloads: {a: {arrivalRate: 8, calls: {get: 1}}}
            tasks: {web: {processor: cpu, threads: 4, entries: {get: {demand: 0.1}}}}
            """;

    private static Model model(String yaml, String... changes) {
        return ModelFile.change(ModelFile.parse("test", yaml), List.of(changes));
    }

    private static Solution solve(String yaml, String... changes) {
        return Solver.solve(model(yaml, changes), Method.RENDEZVOUS);
    }

    private static double responseTime(String yaml, String... changes) {
        return solve(yaml, changes).workload("a").responseTime();
    }

    @Test
    void threadsInFrontOfOneSharedProcessorDoNotChangeTheMean() {
        for (String threads : List.of("1", "4", "200", "infinite")) {
            assertThat(responseTime(SERVICE, "tasks.web.threads=" + threads)).isCloseTo(0.5, withinPercentage(0.1));
        }
    }

    @Test
    void threadsThatOnlyWaitAreErlangsServers() {
        double time = responseTime(SERVICE, "tasks.web.processor=wire", "tasks.web.threads=2");
        assertThat(time).isCloseTo(0.1 / (1 - 0.4 * 0.4), withinPercentage(0.01));
    }

    @Test
    void backgroundAndOverheadSlowAProcessor() {
        String light = "workloads.a.arrivalRate=2";
        assertThat(responseTime(SERVICE, light, "resources.cpu.background=0.3")).isCloseTo(0.2, withinPercentage(0.1));
        assertThat(solve(SERVICE, light, "resources.cpu.overhead=1")
                        .resource("cpu")
                        .utilization())
                .isCloseTo(0.25, within(1e-6));
    }

    @Test
    void aTrillionCoresWithABackgroundAreSolvedAtOnce() {
        assertThat(responseTime(
                        SERVICE, "resources.cpu={servers: 1e12, background: 0.2}", "tasks.web.threads=infinite"))
                .isCloseTo(0.1, withinPercentage(0.01));
    }

    @Test
    void anIdleWorkloadStillHasAResponseTime() {
        Solution idle = solve(SERVICE, "workloads.a.arrivalRate=0", "tasks.web.networkDelay=0.02");
        assertThat(idle.workload("a").responseTime()).isCloseTo(0.12, within(1e-9));
        assertThat(idle.workload("a").throughput()).isZero();
    }

    @Test
    void openArrivalsWaitForSecondPhasesAsInAnMG1Queue() {
        double time = responseTime(
                SERVICE,
                "workloads.a.arrivalRate=2.5",
                "tasks.web.threads=1",
                "tasks.web.entries.get={phases: [{demand: 0.1}, {demand: 0.1}]}");
        assertThat(time).isCloseTo(0.1 + 2.5 * 0.06 / (2 * 0.5), withinPercentage(1));
    }

    @Test
    void oneUserNeverMeetsItselfHoweverDeepTheCalls() {
        double time = responseTime("""
                resources: {cpu: {scheduling: fcfs}}
                workloads: {a: {users: 1, calls: {top: 1, bottom: 1}}}
                tasks:
                  one: {processor: cpu, entries: {top: {demand: 1, calls: {middle: 2}}}}
                  two: {processor: cpu, entries: {middle: {demand: 1, calls: {bottom: 1}}}}
                  three: {processor: cpu, entries: {bottom: {demand: 1}}}
                """);
        assertThat(time).isCloseTo(6, withinPercentage(0.01));
    }

    @Test
    void aCallerThatComesStraightBackWaitsOutItsOwnSecondPhase() {
        double time = responseTime("""
                resources: {cpu: {}}
                workloads: {a: {users: 1, thinkTime: 1, calls: {put: 1}}}
                tasks: {store: {processor: cpu, entries: {put: {phases: [{demand: 1}, {demand: 3}]}}}}
                """);
        assertThat(time).isCloseTo(1 + 3 * 0.75, withinPercentage(0.1));
    }

    @Test
    void aFastClientSeldomMeetsASlowOne() {
        Solution solution = solve("""
                resources: {server: {scheduling: fcfs}}
                workloads:
                  fast: {users: 1, thinkTime: 1, demands: {server: 1}}
                  slow: {users: 1, thinkTime: 100, demands: {server: 100}}
                """);
        assertThat(solution.workload("fast").throughput()).isCloseTo(0.253096, withinPercentage(2));
        assertThat(solution.workload("slow").throughput()).isCloseTo(0.004987, withinPercentage(1));
    }

    @Test
    void priorityPreemptsOnAProcessorButNotAmongEntries() {
        String ranked = """
                resources: {cpu: {scheduling: priority}}
                workloads: {a: {arrivalRate: 0.3, calls: {bulk: 1}}, b: {arrivalRate: 0.3, calls: {urgent: 1}}}
                """;
        assertThat(responseTime(ranked + """
                tasks:
                  low: {processor: cpu, threads: infinite, entries: {bulk: {demand: 1}}}
                  high: {processor: cpu, threads: infinite, priority: 1, entries: {urgent: {demand: 1}}}
                """)).isCloseTo(1 / (0.7 * 0.4), withinPercentage(0.1));
        assertThat(responseTime(ranked + """
                tasks: {both: {processor: cpu, entries: {bulk: {demand: 1}, urgent: {demand: 1, priority: 1}}}}
                """)).isCloseTo(1 + 0.6 / (0.7 * 0.4), withinPercentage(0.1));
    }

    @Test
    void threadsAreTheBottleneckOnlyWhileNothingBeneathIsSaturated() {
        Capacity starved = solve(SERVICE, "tasks.web.entries.get.delay=2").capacity();
        assertThat(starved.bottleneck()).contains("web");
        assertThat(starved.throughput()).isCloseTo(1.89, withinPercentage(1));
        Capacity ample = solve(SERVICE, "tasks.web.entries.get.delay=2", "tasks.web.threads=200")
                .capacity();
        assertThat(ample.limits()).extracting(Capacity.Limit::resource).containsExactly("cpu", "web");
        assertThat(ample.limits().get(1).waitsOn()).isEqualTo("cpu");
        assertThat(ample.throughput()).isCloseTo(10, withinPercentage(0.2));
    }

    @Test
    void overloadedThreadsAreAnAnswerAndSpareTheWorkloadsBesideThem() {
        Solution solution = Solver.solve(
                model(SERVICE, "tasks.web.entries.get.delay=2", "workloads.b={arrivalRate: 1, demands: {wire: 1}}"));
        assertThat(solution.saturated()).isTrue();
        assertThat(solution.workload("a").throughput()).isCloseTo(1.89, withinPercentage(1));
        assertThat(solution.workload("b").responseTime()).isEqualTo(1);
    }

    @Test
    void percentilesFollowTheCalls() {
        String calling = """
        resources: {wire: {kind: delay}}
        workloads: {a: {arrivalRate: 1, calls: {page: 1}}}
        tasks:
          web: {processor: wire, threads: infinite, entries: {page: {calls: {query: 4, pay: 1}}}}
          db: {processor: wire, threads: infinite, entries: {query: {demand: 0.01}, pay: {delay: 0.02}}}
        """;
        for (String geometric : List.of("false", "true")) {
            Model model = model(calling, "tasks.web.entries.page.geometricCalls=" + geometric);
            double simulated = new Simulation(1, 1_000_000)
                    .solve(model)
                    .workload("a")
                    .sampled()
                    .percentiles()
                    .p95();
            assertThat(Solver.solve(model).percentilesOf("a").p95()).isCloseTo(simulated, withinPercentage(8));
        }
    }

    @Test
    void aWideThreadPoolAboveANarrowOneFillsWithWhatIsBeneath() {
        Capacity capacity = solve("""
        resources: {host: {servers: 2, scheduling: fcfs}}
        workloads: {a: {arrivalRate: 1, calls: {page: 1}}}
        tasks:
          web: {processor: host, threads: 200, entries: {page: {demand: 0.01, calls: {query: 2}}}}
          db: {processor: host, threads: 2, entries: {query: {demand: 0.02}}}
        """).capacity();
        assertThat(capacity.bottleneck()).contains("host");
        assertThat(capacity.throughput()).isBetween(36.0, 40.0);
    }

    @Test
    void aCallCycleIsRefusedByName() {
        assertThatThrownBy(() -> model(
                        SERVICE,
                        "tasks.db={processor: cpu, entries: {query: {calls: {get: 0.1}}}}",
                        "tasks.web.entries.get.calls={query: 1}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("web -> db -> web");
    }
}
