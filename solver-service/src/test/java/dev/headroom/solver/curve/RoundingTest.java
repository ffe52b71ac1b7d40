package dev.headroom.solver.curve;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoundingTest {
    @Test
    void fiveDigitsAreKeptAtEverySize() {
        new Random(1).doubles(20_000, -17, 5).map(power -> Math.pow(10, power)).forEach(value -> {
            double expected =
                    BigDecimal.valueOf(value).round(new MathContext(5)).doubleValue();

            assertThat(Rounding.round(value)).isEqualTo(expected);
            assertThat(Rounding.round(-value)).isEqualTo(-expected);
        });
    }

    @Test
    void theNeighboursOfAPowerOfTenBecomeThatPower() {
        for (int exponent = -17; exponent <= 9; exponent++) {
            double power = Double.parseDouble("1e" + exponent);

            assertThat(Rounding.round(Math.nextDown(power))).isEqualTo(power);
            assertThat(Rounding.round(Math.nextUp(power))).isEqualTo(power);
        }
    }

    @Test
    void largeNumbersKeepTheirWholeDigitsAndTracesBecomeZero() {
        assertThat(Rounding.round(1_234_567.89)).isEqualTo(1_234_568);
        assertThat(Rounding.round(1e-30)).isZero();
        assertThat(Rounding.round(Double.MIN_VALUE)).isZero();
    }
}
