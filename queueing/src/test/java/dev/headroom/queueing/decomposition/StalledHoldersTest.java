package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that hold a pool while much longer ones preempt them. */
class StalledHoldersTest {
    private static final String DISK_BEHIND_THE_STALL = """
            resources: {cpu: {scheduling: priority}, disk: {}, pool: {kind: pool, size: 12}}
            workloads:
              batch: {arrivalRate: 1.5, priority: 1, demands: {cpu: 0.3}}
              buy: {%s, holding: {pool: {cpu: {visits: 3, serviceTime: 4ms}, disk: 60ms}}}
            """;

    @Test
    void aBusyDiskWorksOffItsOwnQueueWhileTheProcessorIsStalled() {
        assertClose(DISK_BEHIND_THE_STALL.formatted("users: 20, thinkTime: 0.8"));
    }

    @Test
    void thatWorkCountsTowardsTheCapacity() {
        double served = new Simulation(1, 1_000_000)
                .solve(Solved.model(DISK_BEHIND_THE_STALL.formatted("users: 200, thinkTime: 0")))
                .workload("buy")
                .throughput();

        assertThat(Solved.analytically(DISK_BEHIND_THE_STALL.formatted("users: 200, thinkTime: 0"))
                        .workload("buy")
                        .throughput())
                .isCloseTo(served, withinPercentage(12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 4", "users: 30, thinkTime: 7"})
    void aRoomyPoolLetsAShortRequestThroughTheBacklogSoonerThanALongOne(String load) {
        assertClose("""
                resources: {cpu: {scheduling: priority}, pool: {kind: pool, size: 40}}
                workloads:
                  batch: {arrivalRate: 0.2, priority: 1, demands: {cpu: 0.8}}
                  report: {%s, holding: {pool: {cpu: 0.12}}}
                  lookup: {%s, holding: {pool: {cpu: 10ms}}}
                """.formatted(load, load));
    }

    @Test
    void aPoolThatIsNeverFullAddsNoWaitAtSeveralServers() {
        String yaml = """
                resources: {cpu: {scheduling: priority, servers: 4}, pool: {kind: pool, size: 500}}
                workloads:
                  batch: {arrivalRate: 0.05, priority: 1, demands: {cpu: 5}}
                  buy: {arrivalRate: 7, %s}
                """;

        double held = Solved.analytically(yaml.formatted("holding: {pool: {cpu: 0.3}}"))
                .workload("buy")
                .responseTime();
        double free = Solved.analytically(yaml.formatted("demands: {cpu: 0.3}"))
                .workload("buy")
                .responseTime();

        assertThat(held).isCloseTo(free, withinPercentage(2));
    }

    @Test
    void aFewHastyUsersAmongManySlowOnesSoonRunOutInAStall() {
        assertClose("""
                resources: {cpu: {scheduling: priority}, pool: {kind: pool, size: 2}}
                workloads:
                  batch: {arrivalRate: 0.12, priority: 1, demands: {cpu: 2}}
                  poll: {users: 3, thinkTime: 0.4, holding: {pool: {cpu: 40ms}}}
                  browse: {users: 40, thinkTime: 20, holding: {pool: {cpu: 40ms}}}
                """, 40, 35);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"arrivalRate: 6 | arrivalRate: 0.7", "users: 30, thinkTime: 4.5 | users: 14, thinkTime: 20"})
    void anUrgentRequestWaitsForAPoolThatStalledOnesHaveFilled(String lookups, String checkouts) {
        Model model = Solved.model("""
                resources: {cpu: {scheduling: priority}, pool: {kind: pool, size: 3}}
                workloads:
                  batch: {arrivalRate: 0.9, priority: 1, demands: {cpu: 0.4}}
                  lookup: {%s, holding: {pool: {cpu: 30ms}}}
                  checkout: {%s, priority: 2, holding: {pool: {cpu: 50ms}}}
                """.formatted(lookups, checkouts));

        assertThat(Solved.analytically(model).workload("checkout").responseTime())
                .isCloseTo(
                        new Simulation(1, 2_000_000)
                                .solve(model)
                                .workload("checkout")
                                .responseTime(),
                        withinPercentage(25));
    }

    @Test
    void briefStallsGiveALongRequestNoLongTail() {
        assertClose("""
                resources:
                  cpu: {scheduling: priority}
                  disk: {servers: 4}
                  net: {kind: delay}
                  pool: {kind: pool, size: 2}
                workloads:
                  batch: {arrivalRate: 1.3, priority: 1, demands: {cpu: 80ms}}
                  buy:
                    users: 7
                    thinkTime: 0.8
                    demands: {net: {visits: 4, serviceTime: 15ms}}
                    holding: {pool: {cpu: {visits: 2, serviceTime: 8ms}, disk: {visits: 4, serviceTime: 40ms}}}
                """, 15, 35);
    }
}
