package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.solution.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that are preempted by much longer ones, and hold no pool. */
class LongStallsTest {
    private static final String BURSTS = """
            resources: {cpu: {scheduling: priority}, disk: {scheduling: %s}, link: {}}
            workloads:
              batch: {arrivalRate: 1, priority: 1, demands: {cpu: 0.3}}
              buy: {arrivalRate: 30, demands: {cpu: {visits: 2, serviceTime: 2ms}, disk: 20ms, link: %s}}
            """;

    @ParameterizedTest
    @CsvSource({"processor-sharing, 1ms", "fcfs, 1ms", "processor-sharing, 18ms"})
    void requestsThatLeaveAStallTogetherCrowdTheNextQueues(String scheduling, String atLink) {
        assertClose(BURSTS.formatted(scheduling, atLink));
    }

    @Test
    void soDoThoseThatWaitedInOrderBehindALongVisit() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}, cpu: {}}
                workloads:
                  batch: {arrivalRate: 1, demands: {disk: 0.3}}
                  buy: {arrivalRate: 30, demands: {disk: {visits: 2, serviceTime: 4ms}, cpu: {visits: 2, serviceTime: 12ms}}}
                """);
    }

    @Test
    void theLongVisitsThemselvesMakeNoBurst() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}, cpu: {servers: 2}}
                workloads:
                  batch: {arrivalRate: 5.5, demands: {disk: {serviceTime: 92ms, variance: 0.002}, cpu: 0.1}}
                  buy: {arrivalRate: 14, demands: {disk: {visits: 3, serviceTime: 7ms}, cpu: 60ms}}
                """, 20, 35);
    }

    @Test
    void usersLoseInProportionToTheirDemandWhileUrgentWorkHasSomeOfTheServers() {
        assertClose("""
                resources: {cpu: {scheduling: priority, servers: 4}}
                workloads:
                  batch: {users: 8, thinkTime: 40, priority: 1, demands: {cpu: 9}}
                  report: {users: 30, thinkTime: 2.2, demands: {cpu: 0.22}}
                  lookup: {users: 11, thinkTime: 1.1, demands: {cpu: 0.06}}
                """, 15, 30);
    }

    @Test
    void stallsThatFewUsersMeetLeaveTheirP95Alone() {
        assertClose("""
                resources: {cpu: {scheduling: priority}, net: {kind: delay}, pool: {kind: pool, size: 10}}
                workloads:
                  batch: {users: 23, thinkTime: 300, priority: 1, demands: {cpu: 3}}
                  buy: {users: 3, thinkTime: 0.8, holding: {pool: {cpu: 20ms, net: 25ms}}}
                """, 10, 25);
    }

    @Test
    void aQueueThatIsFasterThanTheStalledOneGetsNoBacklog() {
        Solution solution = Solved.analytically(BURSTS.formatted("processor-sharing", "1ms"));

        assertThat(solution.workload("buy").residenceAt("link"))
                .isCloseTo(0.001 / (1 - 30 * 0.001), withinPercentage(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 4", "users: 30, thinkTime: 7"})
    void aShortRequestGetsThroughTheBacklogOfAStallSoonerThanALongOne(String load) {
        assertClose("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  batch: {arrivalRate: 0.2, priority: 1, demands: {cpu: 0.8}}
                  report: {%s, demands: {cpu: 0.12}}
                  lookup: {%s, demands: {cpu: 10ms}}
                """.formatted(load, load));
    }

    @Test
    void aShortRequestSharesTheQueueWithLongEqualsAndDoesNotWaitThemOut() {
        assertClose("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  batch: {arrivalRate: 0.6, priority: 1, demands: {cpu: 0.1}}
                  report: {arrivalRate: 6, demands: {cpu: 0.1}}
                  lookup: {arrivalRate: 5, demands: {cpu: 15ms}}
                """);
    }

    @Test
    void longRequestsSeldomTakeAllOfSeveralServers() {
        assertClose("""
                resources: {cpu: {scheduling: priority, servers: 4}}
                workloads:
                  batch: {arrivalRate: 0.4, priority: 1, demands: {cpu: 2}}
                  buy: {arrivalRate: 25, demands: {cpu: 50ms}}
                """);
    }

    @Test
    void urgentVisitsWithoutGapsMakeTheTailOfOneLongVisit() {
        String yaml = """
                resources: {cpu: {scheduling: priority}}
                workloads:
                  batch: {arrivalRate: 0.5, priority: 1, demands: {cpu: {%s}}}
                  buy: {arrivalRate: 10, demands: {cpu: 10ms}}
                """;

        Solution several = Solved.analytically(yaml.formatted("visits: 5, serviceTime: 0.1"));
        Solution one = Solved.analytically(yaml.formatted("serviceTime: 0.5, variance: 0.05"));

        assertThat(several.percentilesOf("buy").p99())
                .isCloseTo(one.percentilesOf("buy").p99(), withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 4", "users: 3, thinkTime: 1"})
    void aVastQueueStallsNobodyInAPoolOrOutside(String load) {
        Solution solution = Solved.analytically("""
                resources: {cpu: {scheduling: priority, servers: 1e12}, pool: {kind: pool, size: 50}}
                workloads:
                  batch: {arrivalRate: 1, priority: 1, demands: {cpu: 1}}
                  buy: {%s, demands: {cpu: 0.1}, holding: {pool: {cpu: 0.1}}}
                """.formatted(load));

        assertThat(solution.workload("buy").responseTime()).isCloseTo(0.2, withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 4", "1, 0, 4", "1e-12, 1e-12, 4", "1.9, 3.99, 4", "1, 1e-9, 1.5", "900, 2000, 2000"})
    void extremeLoadsHaveFiniteAndOrderedTimes(double urgent, double preempted, double servers) {
        Solution solution = Solved.analytically("""
                resources: {cpu: {scheduling: priority, servers: %s}, disk: {servers: %s}}
                workloads:
                  batch: {arrivalRate: %s, priority: 1, demands: {cpu: 1.4}}
                  buy: {arrivalRate: %s, demands: {cpu: 0.33, disk: 0.9}}
                """.formatted(servers, servers, urgent, preempted));

        assertThat(solution.workload("buy").responseTime()).isFinite().isGreaterThan(1.2299);
        assertThat(solution.percentilesOf("buy").p99())
                .isFinite()
                .isGreaterThan(solution.percentilesOf("buy").p95());
    }
}
