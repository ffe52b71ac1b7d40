package dev.headroom.queueing.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class FixedPointTest {
    @Test
    void dampsAStepThatWouldSwingEverWider() {
        FixedPoint result = FixedPoint.find(new double[] {0.5}, x -> new double[] {Math.max(0, 10 - 9 * x[0])});
        assertThat(result.converged()).isTrue();
        assertThat(result.values()[0]).isCloseTo(1, within(1e-7));
    }

    @Test
    void leapsAheadOfAStepThatCreeps() {
        FixedPoint result = FixedPoint.find(new double[] {1}, x -> new double[] {0.999 * x[0] + 0.005}, 1e-10, 30);
        assertThat(result.values()[0]).isCloseTo(5, within(1e-6));
    }

    @Test
    void saysSoWhenThereIsNothingToFind() {
        assertThat(FixedPoint.find(new double[] {0}, x -> new double[] {x[0] < 1 ? 2 : 0})
                        .converged())
                .isFalse();
        assertThat(FixedPoint.find(new double[] {1}, x -> new double[] {Double.NaN})
                        .values())
                .containsExactly(1);
    }
}
