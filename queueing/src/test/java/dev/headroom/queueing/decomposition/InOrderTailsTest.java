package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Percentiles at a queue or pool that serves in order, against the simulator. */
class InOrderTailsTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 5, 20})
    void usersWhoSaturateAQueueWithSteadyVisitsAllWaitAboutAsLong(int users) {
        assertClose("""
                resources: {db: {scheduling: fcfs}}
                workloads:
                  steady: {users: %d, thinkTime: 0.05, demands: {db: {serviceTime: 0.1, variance: 0.001}}}
                """.formatted(users), 5, 15);
    }

    @Test
    void aLineThatHoldsNearlyEveryUserDoesNotVaryByTheirMix() {
        assertClose("""
                resources: {db: {scheduling: fcfs, servers: 2}}
                workloads:
                  short: {users: 16, thinkTime: 0.3, demands: {db: {serviceTime: 0.2, variance: 0.004}}}
                  long: {users: 6, thinkTime: 0.3, demands: {db: {serviceTime: 1, variance: 0.1}}}
                """, 5, 5);
    }

    @Test
    void aLongVisitAtOneOfManyServersHoldsUsersUpOnlyBriefly() {
        assertClose("""
                resources: {db: {scheduling: fcfs, servers: 8}}
                workloads:
                  short: {users: 15, thinkTime: 2, demands: {db: {visits: 2, serviceTime: 0.25, variance: 0.006}}}
                  long: {users: 3, thinkTime: 0.1, demands: {db: 3}}
                """, 10, 30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"demands: {db: %s}", "holding: {ledger: {net: %s}}"})
    void aRareLongVisitOrHolderReachesOnlyTheFarTail(String work) {
        assertClose("""
                resources: {db: {scheduling: fcfs}, ledger: {kind: lock}, net: {kind: delay}}
                workloads:
                  short: {arrivalRate: 20, %s}
                  long: {arrivalRate: 0.08, %s}
                """.formatted(work.formatted("10ms"), work.formatted("0.4")), 10, 15);
    }

    @Test
    void aBurstThatReachesNearlyIdleServersLeavesTheTailAsItIs() {
        assertClose("""
                resources: {db: {scheduling: fcfs, servers: 4}, cpu: {servers: 8}}
                workloads:
                  long: {arrivalRate: 1.15, demands: {db: {serviceTime: 2, variance: 0.4}}}
                  short: {arrivalRate: 8.5, demands: {db: 28ms, cpu: {visits: 2, serviceTime: 23ms}}}
                """, 20, 25);
    }

    @Test
    void usersWhoSaturateAPoolWithSteadyHoldingTimesAllWaitAboutAsLong() {
        assertClose("""
                resources: {pool: {kind: pool, size: 2}, net: {kind: delay}}
                workloads:
                  steady: {users: 10, thinkTime: 5ms, holding: {pool: {net: {visits: 10, serviceTime: 1.5ms}}}}
                """, 5, 15);
    }

    @Test
    void usersWhoKeepAPoolFullWaitLongerWhenMoreLongHoldersAreInLine() {
        assertClose("""
                resources: {pool: {kind: pool, size: 2}, net: {kind: delay}}
                workloads:
                  short: {users: 50, thinkTime: 0.05, holding: {pool: {net: 20ms}}}
                  long: {users: 30, thinkTime: 10, holding: {pool: {net: 0.3}}}
                """, 15, 25);
    }
}
