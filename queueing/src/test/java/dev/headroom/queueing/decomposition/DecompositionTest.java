package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecompositionTest {
    private static final Simulation SIMULATION = new Simulation(1, 1_500_000);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            one server         | {}                     | 0.5 | 1                                 | 2
            Erlang's two       | {servers: 2}           | 1   | 1                                 | 1.3333333
            a CPU limit        | {servers: 0.6}         | 0.1 | 1                                 | 2
            a server and a half| {servers: 1.5}         | 1   | 1                                 | 2.25
            background         | {background: 0.25}     | 0.5 | 1                                 | 4
            overhead           | {overhead: 1}          | 0.2 | 1                                 | 1.6666667
            felt queueing      | {}                     | 0.5 | {serviceTime: 1, queueing: 0.4}   | 1.4
            an awaited share   | {}                     | 0.5 | {serviceTime: 1, awaited: 0.25}   | 0.5
            constant, in order | {scheduling: fcfs}     | 0.5 | {serviceTime: 1, variance: 0}     | 1.5
            constant, shared   | {}                     | 0.5 | {serviceTime: 1, variance: 0}     | 2
            """)
    void anOpenQueueMatchesItsClosedForm(String name, String resource, double rate, String demand, double seconds) {
        Solution solution =
                Solved.analytically("{resources: {q: %s}, workloads: {w: {arrivalRate: %s, demands: {q: %s}}}}"
                        .formatted(resource, rate, demand));
        assertThat(solution.workload("w").responseTime()).as(name).isCloseTo(seconds, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Pollaczek and Khinchine | {kind: lock}                  | {a: 0.5, b: 0.5} | 1.75
            felt queueing           | {kind: lock, queueing: 0.5}   | {a: 1}           | 1.5
            background              | {kind: lock, background: 0.25}| {a: 1}           | 4
            Erlang                  | {kind: pool, size: 2}         | {a: 2}           | 2.6666667
            """)
    void anOpenPoolMatchesItsClosedForm(String name, String pool, String inside, double seconds) {
        Solution solution = Solved.analytically(
                "{resources: {p: %s, a: {kind: delay}, b: {kind: delay}}, workloads: {w: {arrivalRate: 0.5, holding: {p: %s}}}}"
                        .formatted(pool, inside));
        assertThat(solution.workload("w").responseTime()).as(name).isCloseTo(seconds, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 30", "users: 12, thinkTime: 0.2"})
    void aPoolThatNeverFillsChangesNothing(String intensity) {
        String text =
                "{resources: {cpu: {servers: 2}, disk: {}, pool: {kind: pool, size: 500}}, workloads: {w: {%s, %s}}}";
        String demands = "{cpu: {serviceTime: 40ms, queueing: 0.5}, disk: 20ms}";
        double free = Solved.analytically(text.formatted(intensity, "demands: " + demands))
                .workload("w")
                .responseTime();
        double pooled = Solved.analytically(text.formatted(intensity, "holding: {pool: " + demands + "}"))
                .workload("w")
                .responseTime();
        assertThat(pooled).isCloseTo(free, withinPercentage(2));
    }

    @Test
    void calibrationMeansTheSameForManyUsersAsForOpenArrivals() {
        String text =
                "{resources: {cpu: {servers: 2.5, background: 0.1, overhead: 0.3}}, workloads: {w: {%s, demands: {cpu: {serviceTime: 1, queueing: 0.5, awaited: 0.8}}}}}";
        Solution closed = Solved.analytically(text.formatted("users: 3000, thinkTime: 2500"));
        Solution open = Solved.analytically(
                text.formatted("arrivalRate: " + closed.workload("w").throughput()));
        assertThat(closed.workload("w").responseTime())
                .isCloseTo(open.workload("w").responseTime(), withinPercentage(0.5));
        assertThat(closed.percentilesOf("w").p95())
                .isCloseTo(open.percentilesOf("w").p95(), withinPercentage(1));
        assertThat(closed.resource("cpu").utilization())
                .isCloseTo(open.resource("cpu").utilization(), within(1e-6));
    }

    @Test
    void usersWhoFeelNoQueueStillCannotExceedTheCapacity() {
        Solution solution = Solved.analytically(
                "{resources: {cpu: {}}, workloads: {w: {users: 50, thinkTime: 1, demands: {cpu: {serviceTime: 0.1, queueing: 0}}}}}");
        assertThat(solution.workload("w").throughput()).isCloseTo(10, withinPercentage(0.01));
    }

    @Test
    void aShortWorkloadWaitsOutTheLongUrgentWorkThatItFinds() {
        Model model = Solved.model("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  urgent: {users: 3, thinkTime: 10, priority: 1, demands: {cpu: 1}}
                  short: {users: 10, thinkTime: 5, demands: {cpu: 0.05}}
                """);
        double simulated = SIMULATION.solve(model).workload("short").responseTime();
        assertThat(Solved.analytically(model).workload("short").responseTime())
                .isCloseTo(simulated, withinPercentage(20));
        assertThat(Solved.by(Method.SHADOW_SERVER, model).workload("short").responseTime())
                .isLessThan(simulated / 3);
    }

    @Test
    void holdersWithAServerEachDoNotSlowEachOther() {
        Solution solution = Solved.analytically("""
                resources: {cpu: {servers: 2}, outer: {kind: pool, size: 2}, inner: {kind: pool, size: 4}}
                workloads: {w: {users: 9, holding: {outer: {cpu: 0.3, inner: {cpu: 0.2}}}}}
                """);
        assertThat(solution.workload("w").throughput()).isCloseTo(4, withinPercentage(0.01));
    }

    @Test
    void sharesAndBackgroundAddUpToTheUtilization() {
        ResourceResult cpu = Solved.analytically(Solved.example("shop")).resource("web-cpu");
        assertThat(cpu.shares().get("browse")).isCloseTo(0.18, within(1e-12));
        assertThat(cpu.shares().get("checkout")).isCloseTo(0.06, within(1e-12));
        assertThat(cpu.utilization()).isCloseTo(0.29, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nested, open    | shop               | 1.9 | resources.web-cpu.background=0
            admission       | shop               | 1.9 | resources.db-pool.scheduling=priority; workloads.checkout.priority=1
            preemption      | shop               | 3   | resources.db-pool.size=50; resources.web-cpu={servers: 4, scheduling: priority}; workloads.checkout.priority=1
            weights         | shop               | 3   | resources.db-pool.size=50; resources.web-cpu={servers: 4, scheduling: weighted}; workloads.checkout.weight=3
            nested, closed  | shop               | 1   | workloads.browse.users=30; workloads.browse.thinkTime=0.2; workloads.checkout.users=3; workloads.checkout.thinkTime=0.1
            beside a batch  | shop               | 1   | resources.db-pool.size=8; workloads.batch={users: 4, demands: {db-cpu: 50ms}}
            """)
    void meansAndTailsAreCloseToTheSimulators(String name, String example, double load, String changes) {
        Model model = Solved.example(example, changes.split("; ")).atLoad(load);
        Solution analytic = Solved.analytically(model);
        SIMULATION.solve(model).workloads().forEach((workload, simulated) -> {
            assertThat(analytic.workload(workload).responseTime())
                    .as("%s: mean of %s", name, workload)
                    .isCloseTo(simulated.responseTime(), withinPercentage(8));
            assertThat(analytic.percentilesOf(workload).p95())
                    .as("%s: p95 of %s", name, workload)
                    .isCloseTo(simulated.sampled().percentiles().p95(), withinPercentage(15));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 1", "users: 1, thinkTime: 1"})
    void longUrgentRequestsStallAPoolWithoutOverloadingIt(String bystander) {
        Model model = Solved.model("""
                resources: {cpu: {scheduling: priority}, net: {kind: delay}, pool: {kind: pool, size: 4}}
                workloads:
                  urgent: {arrivalRate: 0.3, priority: 1, demands: {cpu: 1}}
                  pooled: {arrivalRate: 15, holding: {pool: {cpu: 10ms, net: 50ms}}}
                  other: {%s, demands: {net: 1}}
                """.formatted(bystander));
        Simulation simulation = new Simulation(1, 1_000_000);
        assertThat(Solved.analytically(model).workload("pooled").responseTime())
                .isCloseTo(simulation.solve(model).workload("pooled").responseTime(), withinPercentage(25));
        Workload pooled = model.workload("pooled");
        Model flooded = model.with("pooled", pooled.withIntensity(new Intensity.Open(1000)));
        Model crowded = model.with("pooled", pooled.withIntensity(new Intensity.Closed(50, 0)));
        assertThat(Solver.means(flooded).workload("pooled").throughput())
                .isCloseTo(simulation.solve(crowded).workload("pooled").throughput(), withinPercentage(15));
    }
}
