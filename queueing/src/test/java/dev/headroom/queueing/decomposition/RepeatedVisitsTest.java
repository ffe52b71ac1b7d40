package dev.headroom.queueing.decomposition;

import static dev.headroom.queueing.decomposition.SchedulingAccuracyTest.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepeatedVisitsTest {
    @ParameterizedTest
    @CsvSource({"fcfs,0.001", "fcfs,2", "priority,0.001", "priority,2"})
    void aRequestThatReturnsAtOnceDoesNotWaitAgainForTheSameLongVisit(String scheduling, double elsewhere) {
        Model model = ModelFile.parse("model", """
                version: 1
                resources: {disk: {scheduling: %s}, network: {kind: delay}}
                workloads:
                  short: {arrivalRate: 5, demands: {disk: {visits: 4, serviceTime: 4ms}, network: {visits: 4, serviceTime: %s}}}
                  long: {arrivalRate: 3, priority: 1, demands: {disk: 100ms}}
                """.formatted(scheduling, elsewhere));

        Solution analysed = Solver.analytically(model);
        Solution simulated = Solver.solve(model, Method.SIMULATION);

        assertThat(analysed.workload("short").residenceAt("disk"))
                .isCloseTo(simulated.workload("short").residenceAt("disk"), withinPercentage(15));
        assertThat(analysed.percentilesOf("short").p99())
                .isCloseTo(simulated.percentilesOf("short").p99(), withinPercentage(30));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"arrivalRate: 4 | arrivalRate: 2", "users: 200, thinkTime: 50 | users: 100, thinkTime: 50"})
    void itDoesWaitForTheFurtherVisitsOfThoseThatItFound(String lookups, String reports) {
        assertClose("""
                resources: {disk: {scheduling: fcfs}}
                workloads:
                  lookup: {%s, demands: {disk: {visits: 5, serviceTime: 6ms}}}
                  report: {%s, demands: {disk: {visits: 2, serviceTime: 135ms, variance: 0.002}}}
                """.formatted(lookups, reports), 7, 12);
    }

    @Test
    void aCrowdOfLongRequestsOutlastsTheGapsBetweenVisits() {
        assertClose("""
                resources: {disk: {scheduling: fcfs}, network: {kind: delay}}
                workloads:
                  lookup: {arrivalRate: 4, demands: {disk: {visits: 20, serviceTime: 3ms}, network: {visits: 20, serviceTime: 1ms}}}
                  scan: {arrivalRate: 1, demands: {disk: {visits: 20, serviceTime: 15ms}, network: {visits: 20, serviceTime: 10ms}}}
                """, 10, 20);
    }
}
