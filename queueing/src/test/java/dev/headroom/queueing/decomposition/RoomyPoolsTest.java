package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A pool that never fills changes no answer. */
class RoomyPoolsTest {
    private static final String NESTED = """
            resources: {cpu: {}, net: {kind: delay}, ledger: {kind: lock}, connections: {kind: pool, size: 50}}
            workloads:
              buy: {%s, holding: {ledger: %s}}
              refund: {arrivalRate: 3, holding: {ledger: {cpu: 30ms}}}
              ping: {arrivalRate: 2, %s}
            """;
    private static final String BOOKING = "{cpu: {visits: 5, serviceTime: 10ms}, net: 40ms}";

    private static Solution nested(String intensity) {
        return Solved.analytically(
                NESTED.formatted(intensity, "{connections: " + BOOKING + "}", "holding: {connections: {net: 0.5}}"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrivalRate: 6", "users: 8, thinkTime: 1"})
    void insideALockItLeavesTheTimesAndTheCapacityAsTheyAre(String intensity) {
        Solution with = nested(intensity);
        Solution without = Solved.analytically(NESTED.formatted(intensity, BOOKING, "demands: {net: 0.5}"));

        assertSameTimes(with, without);
        assertThat(with.capacity().loadFactor()).isCloseTo(without.capacity().loadFactor(), withinPercentage(0.01));
    }

    @Test
    void insideASmallerPoolItIsLeftOutAtAnyLoad() {
        String yaml = """
                resources: {cpu: {background: 0.2}, threads: {kind: pool, size: 2}, connections: {kind: pool, size: 3}}
                workloads:
                  buy: {arrivalRate: 45, holding: {threads: %s}}
                """;

        assertSameTimes(
                Solved.analytically(yaml.formatted("{connections: {cpu: 15ms}}")),
                Solved.analytically(yaml.formatted("{cpu: 15ms}")));
    }

    @Test
    void itIsStillShownAsHeld() {
        Solution solution = nested("arrivalRate: 6");

        assertThat(solution.performance().resource("connections").utilization())
                .isCloseTo((6 * 0.09 + 2 * 0.5) / 50, withinPercentage(0.01));
        assertThat(solution.performance().resource("connections").shares()).containsOnlyKeys("buy", "ping");
        assertThat(solution.workload("buy").residence()).containsEntry("connections", 0.0);
        assertThat(solution.performance().method()).isEqualTo(Method.FLOW_EQUIVALENT);
    }

    @Test
    void withASlotForEveryUserItGivesTheExactSolution() {
        String yaml = """
                resources: {cpu: {}, disk: {}, threads: {kind: pool, size: 9}}
                workloads:
                  buy: {users: 9, thinkTime: 0.25, %s}
                """;

        assertSameTimes(
                Solved.analytically(
                        yaml.formatted("demands: {cpu: 20ms}, holding: {threads: {cpu: 20ms, disk: 15ms}}")),
                Solved.by(
                        Method.EXACT_MVA,
                        Solved.model(yaml.formatted("demands: {cpu: {visits: 2, serviceTime: 20ms}, disk: 15ms}"))));
    }

    @Test
    void theDemandsInsideItKeepTheirOwnCalibration() {
        String yaml = """
                resources: {cpu: {}, threads: {kind: pool, size: 50}, connections: {kind: pool, size: 50}}
                workloads:
                  buy: {arrivalRate: 15, %s}
                """;
        String inside = "holding: {threads: {connections: {cpu: {serviceTime: 30ms, queueing: 0.2}}}}";

        assertSameTimes(
                Solved.analytically(yaml.formatted("demands: {cpu: 10ms}, " + inside)),
                Solved.analytically(yaml.formatted("demands: {cpu: {serviceTime: 40ms, queueing: 0.4}}")));
    }

    private static void assertSameTimes(Solution actual, Solution expected) {
        expected.performance()
                .workloads()
                .forEach((name, result) -> assertThat(actual.workload(name).responseTime())
                        .as(name)
                        .isCloseTo(result.responseTime(), withinPercentage(0.01)));
    }
}
