package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Locks and pools whose holders share a processor with other requests. */
class CrowdedLockTest {
    private static final String BESIDE_REPORTS = """
            resources: {cpu: {}, ledger: {kind: pool, size: %d}}
            workloads:
              report: {arrivalRate: %s, demands: {cpu: %s}}
              buy: {arrivalRate: 20, holding: {ledger: {cpu: 8ms}}}
            """;

    private static Model besideReports(int size, double seconds) {
        return Solved.model(BESIDE_REPORTS.formatted(size, 0.5 / seconds, seconds));
    }

    private static void assertClose(Model model, double meanPercent, double tailPercent) {
        Solution analytic = Solved.analytically(model);
        WorkloadResult simulated = new Simulation(1, 6_000_000).solve(model).workload("buy");

        assertThat(analytic.workload("buy").responseTime())
                .isCloseTo(simulated.responseTime(), withinPercentage(meanPercent));
        assertThat(analytic.percentilesOf("buy").p99())
                .isCloseTo(simulated.sampled().percentiles().p99(), withinPercentage(tailPercent));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.1, 0.3})
    void theSameLoadInLongerRequestsOverloadsALockForLonger(double seconds) {
        assertClose(besideReports(1, seconds), 15, 25);
    }

    @Test
    void aCrowdLengthensTheWaitForAPoolEvenWhereItSeldomOverloadsIt() {
        assertClose(Solved.model("""
                resources: {cpu: {servers: 2}, net: {kind: delay}, ledger: {kind: pool, size: 2}}
                workloads:
                  report: {arrivalRate: 0.4, demands: {cpu: 0.85}}
                  buy: {arrivalRate: 13.7, holding: {ledger: {cpu: 66ms, net: 17ms}}}
                """), 7, 15);
    }

    @Test
    void aLargePoolIsNeverOverloadedByThem() {
        assertThat(Solver.means(besideReports(200, 10)).workload("buy").responseTime())
                .isCloseTo(0.008 / (1 - 0.66), withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 20})
    void timesRiseWithTheLoadAllTheWayToCapacity(int size) {
        Model model = besideReports(size, 1);
        double capacity = Solver.capacity(model).loadFactor();

        assertThat(IntStream.range(1, 200)
                        .mapToObj(step -> Solver.means(model.atLoad(capacity * step / 200))
                                .workload("buy")
                                .responseTime())
                        .toList())
                .allMatch(Double::isFinite)
                .isSorted();
    }

    @Test
    void theHolderOfAnotherLockIsNoCrowd() {
        assertClose(Solved.model("""
                resources: {cpu: {}, net: {kind: delay}, stock: {kind: lock}, ledger: {kind: lock}}
                workloads:
                  buy: {arrivalRate: 20, holding: {stock: {cpu: 12ms, net: 15ms}, ledger: {cpu: 15ms, net: 8ms}}}
                """), 12, 12);
    }

    @Test
    void aCrowdThatBothLingersAndOverloadsALockCountsOnce() {
        assertClose(Solved.model("""
                resources: {cpu: {}, net: {kind: delay}, ledger: {kind: lock}}
                workloads:
                  buy:
                    arrivalRate: 14
                    demands: {cpu: {visits: 3, serviceTime: 14ms}}
                    holding: {ledger: {cpu: {visits: 3, serviceTime: 5ms}, net: 5ms}}
                """), 15, 30);
    }

    @Test
    void usersWaitLongForAPoolForAsLongAsLongRequestsCrowdItsQueue() {
        assertClose(Solved.model("""
                resources: {cpu: {servers: 2}, net: {kind: delay}, ledger: {kind: pool, size: 2}}
                workloads:
                  report: {users: 8, thinkTime: 28, demands: {cpu: 2.4}}
                  buy: {users: 18, thinkTime: 1.5, holding: {ledger: {cpu: {visits: 3, serviceTime: 25ms}, net: 40ms}}}
                """), 20, 30);
    }

    @Test
    void manyUsersWaitLongForALockJustWhenTheyAreSlowInsideIt() {
        assertClose(Solved.model("""
                resources: {cpu: {}, net: {kind: delay}, ledger: {kind: lock}}
                workloads:
                  buy: {users: 200, thinkTime: 25, demands: {cpu: 60ms}, holding: {ledger: {cpu: 25ms, net: 10ms}}}
                """), 25, 33);
    }
}
