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
    @CsvSource({"priority, SHADOW_SERVER", "fcfs, FCFS_MVA"})
    void longAndShortUsersNeedACautionOnlyUnderThePublishedMethod(String scheduling, Method published) {
        Model model = ModelFile.parse("model", """
                resources: {cpu: {scheduling: %s}}
                workloads:
                  long: {users: 3, thinkTime: 4, priority: 1, demands: {cpu: 1}}
                  short: {users: 5, thinkTime: 1, demands: {cpu: 0.1}}
                """.formatted(scheduling));

        assertThat(AccuracyCautions.of(model, Solver.means(model))).isEmpty();
        assertThat(AccuracyCautions.of(model, Solver.solve(model, published).performance()))
                .hasSize(1);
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

    @Test
    void theSameModelNeedsNoCautionAtLightLoadOrWhenSimulated() {
        Model light = LOCKED.atLoad(0.5);

        assertThat(AccuracyCautions.of(light, Solver.means(light))).isEmpty();
        assertThat(AccuracyCautions.of(
                        LOCKED, Solver.solve(LOCKED, Method.SIMULATION).performance()))
                .isEmpty();
    }
}
