package dev.headroom.solver.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Json;
import dev.headroom.solver.curve.Rounding;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MeasuredPointTest {
    @Test
    void givesBackEveryRoundedNumberThatItWasStoredWith() {
        Random random = new Random(5);
        for (int trial = 0; trial < 5000; trial++) {
            double number =
                    Rounding.round(Math.pow(10, trial % 10 == 0 ? random.nextInt(-9, 7) : random.nextDouble(-9, 7)));
            MeasuredPoint.Stored stored = new MeasuredPoint.Stored(
                    3, 0.25, Map.of("idle", 0.0, "browse", number), Map.of("browse", number, "timed", 0.5), 1.5);

            MeasuredPoint point = Json.read(Json.write(stored), MeasuredPoint.class);

            assertThat(Json.read(Json.write(point), MeasuredPoint.Stored.class)).isEqualTo(stored);
            assertThat(point.responseTime("browse")).isEqualTo(number);
            assertThat(point.responseTime("idle")).isNull();
        }
    }
}
