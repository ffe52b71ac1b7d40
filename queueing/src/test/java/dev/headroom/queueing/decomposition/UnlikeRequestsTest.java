package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Short and long requests that wait in one line, for a queue's servers or for a pool. */
class UnlikeRequestsTest {
    @Test
    void aUserWhoSoonReturnsSitsOutALongHolderOnlyOnce() {
        assertClose("""
                resources: {db: {kind: delay}, pool: {kind: pool, size: 1}}
                workloads:
                  lookup: {users: 4, thinkTime: 0.3, holding: {pool: {db: 10ms}}}
                  report: {arrivalRate: 0.5, holding: {pool: {db: 0.6}}}
                """);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.05, 0.5, 3})
    void usersWhoHardlyRestAllWaitAlike(double thinkTime) {
        String yaml = """
                resources: {disk: {scheduling: fcfs}, lock: {kind: lock}}
                workloads:
                  report: {users: 3, thinkTime: %s, %s}
                  lookup: {users: 3, thinkTime: %s, %s}
                """;

        assertClose(yaml.formatted(thinkTime, "demands: {disk: 0.5}", thinkTime, "demands: {disk: 20ms}"), 20, 30);
        assertClose(
                yaml.formatted(thinkTime, "holding: {lock: {disk: 0.5}}", thinkTime, "holding: {lock: {disk: 20ms}}"),
                20,
                30);
    }

    @Test
    void aUserSitsOutALongVisitOnlyOnceInsideAPoolToo() {
        assertClose("""
                resources: {disk: {scheduling: fcfs, servers: 4}, pool: {kind: pool, size: 50}}
                workloads:
                  report: {users: 8, thinkTime: 1.5, demands: {disk: {serviceTime: 0.4, variance: 0.5}}}
                  lookup: {users: 5, thinkTime: 0.25, holding: {pool: {disk: 70ms}}}
                """, 15, 60);
    }

    @Test
    void aRareLongWaitForAPoolDoesNotPullTheOtherRequestsToTheMean() {
        assertClose("""
                resources: {cpu: {servers: 2}, db: {kind: delay}, pool: {kind: pool, size: 5}}
                workloads:
                  lookup: {arrivalRate: 2, holding: {pool: {cpu: {visits: 3, serviceTime: 15ms}, db: 15ms}}}
                  report: {arrivalRate: 0.5, holding: {pool: {cpu: 0.9, db: 0.3}}}
                """, 15, 20);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"arrivalRate: 60 | arrivalRate: 2.4", "users: 60, thinkTime: 1 | users: 48, thinkTime: 20"})
    void inAPoolThatIsSeldomFullAShortHolderMostlyLeavesFirst(String lookups, String reports) {
        assertClose("""
                resources: {db: {kind: delay}, pool: {kind: pool, size: 4}}
                workloads:
                  lookup: {%s, holding: {pool: {db: 20ms}}}
                  report: {%s, holding: {pool: {db: 0.5}}}
                """.formatted(lookups, reports), 12, 30);
    }

    @Test
    void aFewLongHoldersGiveOpenRequestsNoEndlessTail() {
        assertClose("""
                resources: {db: {kind: delay}, pool: {kind: pool, size: 3}}
                workloads:
                  lookup: {arrivalRate: 75, holding: {pool: {db: 18ms}}}
                  report: {users: 3, thinkTime: 1.3, holding: {pool: {db: 0.3}}}
                """, 25, 30);
    }

    @Test
    void aLineAtSeveralServersIsStillThereForARequestsNextVisit() {
        assertClose("""
                resources: {disk: {scheduling: fcfs, servers: 8}, net: {kind: delay}}
                workloads:
                  report: {arrivalRate: 14, demands: {disk: 0.45}}
                  lookup:
                    users: 8
                    thinkTime: 2
                    demands: {disk: {visits: 5, serviceTime: 10ms}, net: {visits: 5, serviceTime: 5ms}}
                """, 25, 20);
    }

    @Test
    void soItIsForOpenRequests() {
        assertClose("""
                resources: {disk: {scheduling: fcfs, servers: 4}, net: {kind: delay}}
                workloads:
                  report: {arrivalRate: 6.5, demands: {disk: 0.3}}
                  lookup: {arrivalRate: 6, demands: {disk: {visits: 4, serviceTime: 10ms}, net: {visits: 4, serviceTime: 30ms}}}
                """, 10, 15);
    }

    @Test
    void aUsersShortVisitsMeetTheSameLine() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}, net: {kind: delay}}
                workloads:
                  report: {users: 60, thinkTime: 3, demands: {disk: 28ms}}
                  lookup: {users: 30, thinkTime: 8, demands: {disk: {visits: 5, serviceTime: 4ms}, net: 20ms}}
                """);
    }

    @Test
    void usersWithSteadyVisitsWaitSteadilyAtASaturatedQueue() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}}
                workloads:
                  report: {users: 10, thinkTime: 1, demands: {disk: {serviceTime: 0.1, variance: 0.001}}}
                  lookup: {users: 40, thinkTime: 1.5, demands: {disk: {visits: 2, serviceTime: 0.01, variance: 0.00001}}}
                """);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"arrivalRate: 12 | arrivalRate: 3", "users: 12, thinkTime: 1 | users: 30, thinkTime: 10"})
    void urgentWorkThatNeedsTheSameLockPreemptsNobody(String lookups, String reports) {
        assertClose("""
                resources: {cpu: {scheduling: priority}, net: {kind: delay}, lock: {kind: lock}}
                workloads:
                  lookup: {%s, holding: {lock: {cpu: 10ms, net: 8ms}}}
                  report: {%s, priority: 1, holding: {lock: {cpu: 0.1}}}
                """.formatted(lookups, reports), 25, 30);
    }
}
