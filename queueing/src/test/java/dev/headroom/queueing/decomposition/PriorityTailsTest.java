package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.solution.Percentiles;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Percentiles at a queue that serves by priority. */
class PriorityTailsTest {
    @ParameterizedTest
    @ValueSource(doubles = {1, 14})
    void theWorkThatARequestPreemptsLeavesItsPercentilesAsTheyAre(double preemptedRate) {
        String yaml = """
                resources: {cpu: {scheduling: priority}}
                workloads:
                  urgent: {arrivalRate: 28, priority: 1, demands: {cpu: {visits: 5, serviceTime: 2.5ms}}}
                  batch: {arrivalRate: %s, demands: {cpu: 40ms}}
                """;

        assertAlike(percentiles(yaml.formatted(preemptedRate), "urgent"), percentiles(yaml.formatted(0), "urgent"));
    }

    @Test
    void aLongRequestAveragesOutTheShortOnesOfItsPriority() {
        assertClose("""
                resources: {cpu: {scheduling: priority}}
                workloads:
                  long: {arrivalRate: 0.3, demands: {cpu: 0.27}}
                  short: {arrivalRate: 35, demands: {cpu: 19ms}}
                  urgent: {arrivalRate: 2, priority: 1, demands: {cpu: 10ms}}
                """, 10, 20);
    }

    @ParameterizedTest
    @CsvSource({
        "priority, arrivalRate: 8",
        "weighted, arrivalRate: 8",
        "priority, 'users: 8, thinkTime: 0.8'",
        "weighted, 'users: 8, thinkTime: 0.8'"
    })
    void equalPrioritiesOrWeightsGiveTheTailsOfASharedQueue(String scheduling, String intensity) {
        String yaml = """
                resources: {cpu: {%s}, ledger: {kind: lock}}
                workloads:
                  holder: {%s, holding: {ledger: {cpu: 25ms}}}
                  report: {arrivalRate: 0.5, demands: {cpu: 0.8}}
                """;

        for (String workload : List.of("holder", "report")) {
            assertAlike(
                    percentiles(yaml.formatted("scheduling: " + scheduling, intensity), workload),
                    percentiles(yaml.formatted("", intensity), workload));
        }
    }

    private static Percentiles percentiles(String yaml, String workload) {
        return Solved.analytically(Solved.model(yaml)).percentilesOf(workload);
    }

    private static void assertAlike(Percentiles actual, Percentiles expected) {
        assertThat(actual.p95()).isCloseTo(expected.p95(), withinPercentage(0.1));
        assertThat(actual.p99()).isCloseTo(expected.p99(), withinPercentage(0.1));
    }
}
