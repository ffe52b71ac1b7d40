package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The analysis against the simulator, where long and short visits meet under priority or in order. */
class SchedulingAccuracyTest {
    private static final Simulation SIMULATION = new Simulation(1, 2_000_000);
    private static final String STALLED_POOL = """
            resources: {cpu: {scheduling: priority, servers: %d}, net: {kind: delay}, pool: {kind: pool, size: 3}}
            workloads:
              urgent: {%s, priority: 2, demands: {cpu: 0.5}}
              pooled: {%s, priority: 1, holding: {pool: {cpu: 5ms, net: 50ms}}}
            """;

    @Test
    void aNearlyStarvedWorkloadGetsWhatTwoLevelsAboveLeave() {
        assertClose("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  high: {users: 10, thinkTime: 1, priority: 2, demands: {cpu: 50ms}}
                  middle: {users: 3, thinkTime: 0.3, priority: 1, demands: {cpu: 0.1}}
                  low: {users: 4, thinkTime: 0.6, demands: {cpu: 20ms}}
                """);
    }

    @Test
    void aStallCanBeginBetweenTheVisitsOfARequest() {
        assertClose("""
                resources: {cpu: {scheduling: priority}, net: {kind: delay}}
                workloads:
                  high: {users: 20, thinkTime: 0.9, priority: 1, demands: {cpu: 50ms}}
                  low: {users: 2, thinkTime: 0.3, demands: {cpu: {visits: 4, serviceTime: 2ms}, net: {visits: 4, serviceTime: 20ms}}}
                """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1ms", "30ms", "3s"})
    void urgentVisitsStallOthersAsOneAsFarAsTheyFollowEachOtherSoon(String gap) {
        assertClose("""
                resources: {cpu: {scheduling: priority}, net: {kind: delay}}
                workloads:
                  high: {arrivalRate: 5, priority: 1, demands: {cpu: {visits: 4, serviceTime: 30ms}, net: {visits: 4, serviceTime: %s}}}
                  low: {arrivalRate: 10, demands: {cpu: 10ms}}
                """.formatted(gap));
    }

    @Test
    void urgentVisitsWithoutGapsStallAPoolAsOne() {
        assertClose(STALLED_POOL
                .formatted(1, "arrivalRate: 0.4", "arrivalRate: 28")
                .replace("{cpu: 0.5}", "{cpu: {visits: 5, serviceTime: 0.1}}"));
    }

    @Test
    void stalledUsersWhoAreFewerThanAPoolsSlotsKeepNobodyWaitingForIt() {
        Solution solution = Solved.analytically("""
                resources: {cpu: {scheduling: priority}, pool: {kind: pool, size: 12}}
                workloads:
                  high: {users: 50, thinkTime: 8, priority: 2, holding: {pool: {cpu: 35ms}}}
                  middle: {users: 8, thinkTime: 0.3, priority: 1, demands: {cpu: 45ms}}
                  low: {users: 9, thinkTime: 1, holding: {pool: {cpu: 4ms}}}
                """);

        assertThat(solution.workload("high").responseTime()).isBetween(0.04, 0.05);
        assertThat(solution.workload("low").residenceAt("pool")).isLessThan(0.01);
    }

    @Test
    void aVeryVariableVisitHasTheTailOfTwoExponentials() {
        Model model = Solved.model("""
                resources: {disks: {scheduling: fcfs, servers: 4}}
                workloads: {read: {arrivalRate: 4, demands: {disks: {serviceTime: 0.25, variance: 0.25}}}}
                """);

        assertThat(Solved.analytically(model).percentilesOf("read").p95())
                .isCloseTo(
                        SIMULATION
                                .solve(model)
                                .workload("read")
                                .sampled()
                                .percentiles()
                                .p95(),
                        withinPercentage(20));
    }

    @Test
    void aLowWeightDoesNotMakeAFewUsersALargerCrowd() {
        Model model = Solved.model("""
                resources: {cpu: {scheduling: weighted}}
                workloads:
                  heavy: {users: 12, thinkTime: 0.7, weight: 8, demands: {cpu: 60ms}}
                  light: {users: 6, thinkTime: 0.5, demands: {cpu: {visits: 3, serviceTime: 5ms}}}
                """);
        Solution analytic = Solved.analytically(model);
        WorkloadResult simulated = SIMULATION.solve(model).workload("light");

        assertThat(analytic.percentilesOf("light").p99()
                        / analytic.workload("light").responseTime())
                .isCloseTo(simulated.sampled().percentiles().p99() / simulated.responseTime(), withinPercentage(25));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void aPoolInsideASmallOneAddsNoCompanyAtTheirQueue(int innerSize) {
        assertClose("""
                resources: {cpu: {}, net: {kind: delay}, threads: {kind: pool, size: 2}, connections: {kind: pool, size: %d}}
                workloads:
                  buy: {users: 20, thinkTime: 1.5, holding: {threads: {cpu: 70ms, net: 8ms, connections: {cpu: 12ms, net: 10ms}}}}
                """.formatted(innerSize));
    }

    @Test
    void usersWhoKeepAPoolFullAllWaitAboutAsLong() {
        assertClose("""
                resources: {cpu: {}, net: {kind: delay}, threads: {kind: pool, size: 3}, connections: {kind: pool, size: 4}}
                workloads:
                  buy: {users: 24, thinkTime: 1.1, holding: {threads: {cpu: 50ms, net: 40ms, connections: {cpu: 7ms, net: 7ms}}}}
                  browse: {users: 24, thinkTime: 0.8, holding: {threads: {cpu: 20ms, net: 30ms, connections: {cpu: 15ms, net: 7ms}}}}
                """);
    }

    @Test
    void aFewUrgentUsersHoldUpArrivalsLessThanAStreamWould() {
        assertClose("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  high: {users: 4, thinkTime: 0.3, priority: 1, demands: {cpu: 80ms}}
                  low: {arrivalRate: 5, demands: {cpu: {visits: 2, serviceTime: 5ms}}}
                """);
    }

    @Test
    void urgentUsersWhoCannotTakeEveryServerStallNobody() {
        Solution solution = Solved.analytically("""
                resources: {cpu: {scheduling: priority, servers: 4}}
                workloads:
                  high: {users: 3, thinkTime: 1, priority: 1, demands: {cpu: 2}}
                  low: {users: 1, thinkTime: 1, demands: {cpu: 0.1}}
                """);
        assertThat(solution.workload("low").responseTime()).isCloseTo(0.1, withinPercentage(0.1));
    }

    @Test
    void aShortRequestThatSeldomMeetsALongUrgentOneHasItInItsTail() {
        assertClose("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  high: {arrivalRate: 1, priority: 2, demands: {cpu: 0.1}}
                  middle: {arrivalRate: 1, priority: 1, demands: {cpu: 10ms}}
                  low: {arrivalRate: 4, demands: {cpu: 0.1}}
                """);
    }

    @Test
    void atSeveralServersThatAreSeldomFullAShortVisitEndsTheWait() {
        assertClose("""
                resources: {disks: {scheduling: fcfs, servers: 4}}
                workloads:
                  read: {arrivalRate: 30, demands: {disks: 30ms}}
                  scan: {arrivalRate: 1.5, demands: {disks: 1}}
                """);
    }

    @Test
    void aLongRequestAveragesOutTheShortOnesThatShareItsQueue() {
        Model model = Solved.model("""
                resources: {cpu: {}}
                workloads:
                  report: {arrivalRate: 0.5, demands: {cpu: 0.2}}
                  lookup: {arrivalRate: 70, demands: {cpu: 8ms}}
                """);

        assertThat(Solved.analytically(model).percentilesOf("report").p99())
                .isCloseTo(
                        SIMULATION
                                .solve(model)
                                .workload("report")
                                .sampled()
                                .percentiles()
                                .p99(),
                        withinPercentage(15));
    }

    @Test
    void aUserWaitsForALongVisitOnlyOnce() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}, net: {kind: delay}}
                workloads:
                  short: {users: 2, thinkTime: 0.15, demands: {disk: {visits: 2, serviceTime: 10ms}, net: 40ms}}
                  long: {users: 2, thinkTime: 0.25, demands: {disk: {serviceTime: 0.1, variance: 0.04}}}
                """);
    }

    @Test
    void requestsThatReturnAtOnceShortenTheQueueThatNewcomersFind() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}}
                workloads:
                  erratic: {arrivalRate: 6, demands: {disk: {visits: 4, serviceTime: 30ms, variance: 0.0036}}}
                  short: {arrivalRate: 6, demands: {disk: 10ms}}
                """);
    }

    @Test
    void roundingAtAnOverloadedQueueInOrderDoesNotBreakThePoolsThatUseIt() {
        for (double away = 1; away < 1e4; away *= 1.1) {
            Model model = Solved.model("""
                    resources: {disk: {scheduling: fcfs, background: 0.85}, net: {kind: delay}, pool: {kind: pool, size: 1}, row: {kind: lock}}
                    workloads:
                      flood: {arrivalRate: 360, demands: {disk: {visits: 2.1, serviceTime: 1.1ms}, net: %s}}
                      slow: {arrivalRate: 0.01, demands: {disk: {visits: 1.9, serviceTime: 15ms}}}
                      rare: {arrivalRate: 0.001, holding: {pool: {net: 0.8, row: {disk: {visits: 1.3, serviceTime: 0.07ms}}}}}
                    """.formatted(away));

            assertThat(Solver.means(model).workload("rare").responseTime()).isGreaterThan(0.8);
        }
    }

    @Test
    void theTailOfAnOpenWaitComesFromTheLongestVisits() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}}
                workloads:
                  long: {arrivalRate: 3, demands: {disk: {serviceTime: 0.1, variance: 0.04}}}
                  short: {arrivalRate: 15, demands: {disk: {visits: 3, serviceTime: 4ms}}}
                """);
    }

    @Test
    void aShortVisitFreesOneOfSeveralServersFirst() {
        Model model = Solved.model("""
                resources: {disks: {scheduling: fcfs, servers: 4}}
                workloads:
                  short: {users: 6, thinkTime: 0.5, demands: {disks: 30ms}}
                  long: {users: 7, thinkTime: 0.7, demands: {disks: {serviceTime: 0.3, variance: 0.36}}}
                """);
        assertThat(Solved.analytically(model).workload("short").responseTime())
                .isCloseTo(SIMULATION.solve(model).workload("short").responseTime(), withinPercentage(15));
    }

    @Test
    void theBacklogOfAStallDrainsOnlyAsFastAsThePoolPassesIt() {
        assertClose(STALLED_POOL.formatted(1, "arrivalRate: 0.4", "arrivalRate: 28"));
    }

    @Test
    void aPoolStallsOnlyWhenUrgentWorkHasEveryServer() {
        assertClose(STALLED_POOL.formatted(4, "arrivalRate: 4", "arrivalRate: 25"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 0.6", "users: 4, thinkTime: 6"})
    void usersWhoWaitOutAStallDoNotAllHoldThePool(String urgent) {
        Model model = Solved.model(STALLED_POOL.formatted(1, urgent, "users: 20, thinkTime: 0.8"));
        Performance simulated = assertClose(model);
        Solution solution = Solved.analytically(model);

        assertThat(solution.resource("pool").utilization())
                .isCloseTo(simulated.resource("pool").utilization(), withinPercentage(15));
        assertThat(solution.workload("pooled").residenceAt("pool"))
                .isCloseTo(simulated.workload("pooled").residenceAt("pool"), withinPercentage(25));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 0.01})
    void aStalledPoolWithHardlyAnyTrafficHasTheTimesOfALightOne(double rate) {
        String others = "  others: {arrivalRate: 40, priority: 1, demands: {cpu: 5ms}}\n";
        Model light = Solved.model(STALLED_POOL.formatted(1, "arrivalRate: 0.4", "arrivalRate: 0.5") + others);

        assertThat(Solved.analytically(STALLED_POOL.formatted(1, "arrivalRate: 0.4", "arrivalRate: " + rate) + others)
                        .workload("pooled")
                        .responseTime())
                .isCloseTo(SIMULATION.solve(light).workload("pooled").responseTime(), withinPercentage(20));
    }

    @Test
    void aBatchOfTheLowestPriorityDoesNotChangeAStalledPool() {
        String yaml = STALLED_POOL.formatted(1, "arrivalRate: 0.4", "arrivalRate: 28");
        Solution alone = Solved.analytically(yaml);
        Solution beside = Solved.analytically(yaml + "  batch: {users: 2, demands: {cpu: 1}}\n");

        assertThat(beside.workload("pooled").responseTime())
                .isCloseTo(alone.workload("pooled").responseTime(), withinPercentage(1e-6));
        assertThat(beside.percentilesOf("pooled").p99())
                .isCloseTo(alone.percentilesOf("pooled").p99(), withinPercentage(1e-6));
    }

    @Test
    void aPoolPassesNothingWhileItsHoldersAreStalled() {
        Model model = Solved.model(STALLED_POOL.formatted(2, "arrivalRate: 2", "arrivalRate: 1000"));
        Model crowded = model.with("pooled", model.workload("pooled").withIntensity(new Intensity.Closed(50, 0)));

        assertThat(Solver.means(model).workload("pooled").throughput())
                .isCloseTo(SIMULATION.solve(crowded).workload("pooled").throughput(), withinPercentage(5));
    }

    static void assertClose(String yaml) {
        assertClose(Solved.model(yaml));
    }

    /** The mean, and both percentiles, are within so many percent. */
    static void assertClose(String yaml, double mean, double percentiles) {
        Model model = Solved.model(yaml);
        Solution analytic = Solved.analytically(model);
        assertClose(model, mean, percentiles)
                .workloads()
                .forEach((name, simulated) -> assertThat(
                                analytic.percentilesOf(name).p95())
                        .as("p95 of %s", name)
                        .isCloseTo(
                                Objects.requireNonNull(simulated.sampled())
                                        .percentiles()
                                        .p95(),
                                withinPercentage(percentiles)));
    }

    private static Performance assertClose(Model model) {
        return assertClose(model, 15, 30);
    }

    private static Performance assertClose(Model model, double mean, double p99) {
        Solution analytic = Solved.analytically(model);
        Performance truth = SIMULATION.solve(model);
        truth.workloads().forEach((name, simulated) -> {
            assertThat(analytic.workload(name).responseTime())
                    .as("mean of %s", name)
                    .isCloseTo(simulated.responseTime(), withinPercentage(mean));
            assertThat(analytic.percentilesOf(name).p99())
                    .as("p99 of %s", name)
                    .isCloseTo(
                            Objects.requireNonNull(simulated.sampled())
                                    .percentiles()
                                    .p99(),
                            withinPercentage(p99));
        });
        return truth;
    }
}
