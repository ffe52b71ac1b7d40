package dev.headroom.queueing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import org.junit.jupiter.api.Test;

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

    @Test
    void theSameModelNeedsNoCautionAtLightLoadOrWhenSimulated() {
        Model light = LOCKED.atLoad(0.5);

        assertThat(AccuracyCautions.of(light, Solver.means(light))).isEmpty();
        assertThat(AccuracyCautions.of(
                        LOCKED, Solver.solve(LOCKED, Method.SIMULATION).performance()))
                .isEmpty();
    }
}
