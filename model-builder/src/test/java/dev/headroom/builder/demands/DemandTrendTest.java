package dev.headroom.builder.demands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.builder.policy.SaturationPrior;
import org.junit.jupiter.api.Test;

class DemandTrendTest {
    private static DemandTrend.Direction directionAt(double standardErrors) {
        return DemandTrend.of(0.2 * standardErrors, 0.2 * 0.2, 0.03, 4, SaturationPrior.FITTED)
                .direction();
    }

    @Test
    void aRiseThatRepeatedRefitsWouldFindByChanceIsNotBelieved() {
        assertThat(directionAt(3.3)).isEqualTo(DemandTrend.Direction.CONSTANT);
        assertThat(directionAt(4.5)).isEqualTo(DemandTrend.Direction.RISING);
    }
}
