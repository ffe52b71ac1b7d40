package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyCautionsTest {
    private static final Model LOCKED = ModelFile.parse("model", """
            version: 1
            resources: {cpu: {}, ledger: {kind: lock}}
            workloads:
              buy: {arrivalRate: 20, demands: {cpu: 30ms}, holding: {ledger: {cpu: 5ms}}}
            """);

    @Test
    void aLockOnABusyProcessorIsNamed() {
        assertThat(AccuracyCautions.of(LOCKED, Solver.means(LOCKED)))
                .singleElement()
                .asString()
                .contains("ledger is held");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pool: {kind: pool, size: 1}                       | {arrivalRate: 25, holding: {pool: {cpu: 15ms}}}                        | pool is held while a busy queue
            pool: {kind: pool, size: 2}                       | {arrivalRate: 30, holding: {pool: {cpu: 15ms, net: 15ms}}}             | share a busy queue with other workloads
            pool: {kind: pool, size: 2}, ledger: {kind: lock} | {arrivalRate: 30, holding: {pool: {net: 30ms, ledger: {net: 15ms}}}}   | wait for another pool or lock
            pool: {kind: pool, size: 2}                       | {arrivalRate: 50, weight: 2, holding: {pool: {cpu: 5ms, net: 20ms}}}   | share a queue by weight
            """)
    void aLongLineForAPoolIsNamedWhereItsHoldingTimeIsUnsure(String pools, String holder, String cause) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: weighted}, net: {kind: delay}, %s}
                workloads:
                  buy: %s
                  browse: {arrivalRate: 20, demands: {cpu: 15ms}}
                """.formatted(pools, holder));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .singleElement()
                .asString()
                .contains(cause);
    }

    @ParameterizedTest
    @CsvSource({"priority, 1", "fcfs, 0"})
    void soIsOneThatLetsUsersInByPriority(String scheduling, int cautions) {
        Model model = ModelFile.parse("model", """
                resources: {pool: {kind: pool, size: 2, scheduling: %s}, net: {kind: delay}}
                workloads:
                  buy: {users: 6, thinkTime: 0.3, priority: 1, holding: {pool: {net: 0.1}}}
                  browse: {users: 10, thinkTime: 1, holding: {pool: {net: 0.1}}}
                """.formatted(scheduling));

        assertThat(AccuracyCautions.of(model, Solver.means(model))).hasSize(cautions);
    }

    @ParameterizedTest
    @CsvSource({"400, 20, 1", "10, 0.4, 0"})
    void soIsOneThatManyUsersHoldButNotOneThatFewDo(double users, double thinkTime, int cautions) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {}, ledger: {kind: lock}}
                workloads:
                  buy: {users: %s, thinkTime: %s, demands: {cpu: 25ms}, holding: {ledger: {cpu: 10ms}}}
                """.formatted(users, thinkTime));

        assertThat(AccuracyCautions.of(model, Solver.means(model))).hasSize(cautions);
    }

    @ParameterizedTest
    @CsvSource({"priority, SHADOW_SERVER", "fcfs, FCFS_MVA"})
    void longAndShortUsersNeedACautionOnlyUnderThePublishedMethod(String scheduling, Method published) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: %s}}
                workloads:
                  long: {users: 3, thinkTime: 1.6, priority: 1, demands: {cpu: 0.4}}
                  short: {users: 5, thinkTime: 1, demands: {cpu: 0.1}}
                """.formatted(scheduling));

        assertThat(AccuracyCautions.of(model, Solver.means(model))).isEmpty();
        assertThat(AccuracyCautions.of(model, Solver.solve(model, published).performance()))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"2, 0.2, 1", "40, 10ms, 0"})
    void aLockWhoseHoldersMeetMuchLongerRequestsIsNamed(double rate, String demand, int cautions) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {}, ledger: {kind: lock}}
                workloads:
                  report: {arrivalRate: %s, demands: {cpu: %s}}
                  buy: {users: 20, thinkTime: 1, holding: {ledger: {cpu: 8ms}}}
                """.formatted(rate, demand));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .hasSize(cautions)
                .allMatch(caution -> caution.contains("ledger share a queue with much longer requests"));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.6, 1", "40, 15ms, 0", "0.01, 0.6, 0"})
    void soIsAPoolWhereShortRequestsWaitBehindMuchLongerHolders(double rate, String demand, int cautions) {
        Model model = ModelFile.parse("model", """
                resources: {db: {kind: delay}, pool: {kind: pool, size: 2}}
                workloads:
                  report: {arrivalRate: %s, holding: {pool: {db: %s}}}
                  lookup: {arrivalRate: 20, holding: {pool: {db: 10ms}}}
                """.formatted(rate, demand));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .hasSize(cautions)
                .allMatch(caution -> caution.contains("wait in one line for pool"));
    }

    @Test
    void usersWhoSaturateAQueueInOrderWithUnlikeVisitsAreNamed() {
        Model model = ModelFile.parse("model", """
                resources: {disk: {scheduling: fcfs}}
                workloads:
                  report: {users: 3, thinkTime: 0, demands: {disk: 0.5}}
                  lookup: {users: 3, thinkTime: 0, demands: {disk: 20ms}}
                """);

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .singleElement()
                .asString()
                .contains("wait in order at disk");
    }

    @Test
    void aLockWhoseHoldersArePreemptedIsNamed() {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: priority}, ledger: {kind: lock}}
                workloads:
                  urgent: {arrivalRate: 0.1, priority: 1, demands: {cpu: 1}}
                  buy: {users: 5, thinkTime: 1, holding: {ledger: {cpu: 5ms}}}
                """);

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .singleElement()
                .asString()
                .contains("can be preempted");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0.5, 40ms, preempted at cpu reach other queues in bursts",
        "1, 0.5, 2ms, at cpu are preempted by much longer ones",
        "50, 10ms, 2ms,",
        "1e-4, 0.5, 2ms,"
    })
    void preemptedArrivalsNeedACautionIfTheyCrowdAnotherQueueOrStallForLong(
            double rate, String urgent, String atDisk, String cause) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: priority}, disk: {}}
                workloads:
                  urgent: {arrivalRate: %s, priority: 1, demands: {cpu: %s}}
                  buy: {arrivalRate: 15, demands: {cpu: 5ms, disk: %s}}
                """.formatted(rate, urgent, atDisk));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .hasSize(cause == null ? 0 : 1)
                .allMatch(caution -> caution.contains(cause));
    }

    @ParameterizedTest
    @CsvSource({"8, 1", "2, 0"})
    void usersNeedACautionIfTheirWeightsAreFarApart(int weight, int cautions) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: weighted}}
                workloads:
                  heavy: {users: 12, thinkTime: 0.7, weight: %d, demands: {cpu: 60ms}}
                  light: {users: 6, thinkTime: 0.5, demands: {cpu: 15ms}}
                """.formatted(weight));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .hasSize(cautions)
                .allMatch(caution -> caution.contains("very different weights share cpu"));
    }

    @ParameterizedTest
    @CsvSource({"9, 20ms, 1", "5, 20ms, 1", "2, 20ms, 0", "9, 0.2, 0"})
    void severalServersInOrderNeedACautionIfTheirVisitsAreFarApart(double rate, String shorter, int cautions) {
        Model model = ModelFile.parse("model", """
                resources: {disks: {scheduling: fcfs, servers: 4}}
                workloads:
                  long: {arrivalRate: %s, demands: {disks: 0.3}}
                  short: {arrivalRate: 3, demands: {disks: %s}}
                """.formatted(rate, shorter));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .hasSize(cautions)
                .allMatch(caution -> caution.contains("for the servers of disks"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "users: 20, thinkTime: 1, demands: {disk: 8ms} | users' long and short visits",
                "arrivalRate: 20, holding: {pool: {disk: 8ms}} | while a pool or lock is held",
                "arrivalRate: 20, demands: {disk: 8ms, cpu: 30ms} | in bursts",
                "arrivalRate: 20, demands: {disk: 8ms} |"
            })
    void aLongVisitThatStallsShortOnesIsNamedUnlessThoseAreOpenAndGoNowhereElse(String lookups, String cause) {
        Model model = ModelFile.parse("model", """
                resources: {disk: {scheduling: fcfs}, cpu: {}, pool: {kind: pool, size: 100}}
                workloads:
                  lookup: {%s}
                  report: {arrivalRate: 0.5, demands: {disk: 0.5}}
                """.formatted(lookups));

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .filteredOn(caution -> !caution.contains("those who hold"))
                .hasSize(cause == null ? 0 : 1)
                .allMatch(caution -> caution.contains(cause));
    }

    @Test
    void aStarvedPriorityIsNamed() {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: priority}}
                workloads:
                  urgent: {users: 30, thinkTime: 2, priority: 1, demands: {cpu: 0.1}}
                  batch: {users: 5, thinkTime: 1, demands: {cpu: 50ms}}
                """);

        assertThat(AccuracyCautions.of(model, Solver.means(model)))
                .singleElement()
                .asString()
                .contains("hardly any of cpu");
    }

    @Test
    void theSameModelNeedsNoCautionAtLightLoadOrWhenSimulated() {
        Model light = LOCKED.atLoad(0.5);

        assertThat(AccuracyCautions.of(light, Solver.means(light))).isEmpty();
        assertThat(AccuracyCautions.of(
                        LOCKED, Solver.solve(LOCKED, Method.SIMULATION).performance()))
                .isEmpty();
    }
}
