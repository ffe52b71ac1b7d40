package dev.headroom.builder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.solution.Capacity;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** Clients that never rest, in steps of 25 windows, on 64 cores. */
class LoadTestTest {
    private static final DoubleUnaryOperator WITH_A_KNEE =
            users -> 200 * users / Math.pow(1 + Math.pow(users / 12, 3), 1 / 3.0);

    @Test
    void growthWithoutAKneeIsTakenToGoOn() {
        DoubleUnaryOperator squareRoot = users -> 100 * Math.sqrt(users);

        Estimate capacity = capacity(run(squareRoot, users -> 0.002, 1, 4, 16, 32));

        assertThat(capacity.value()).isGreaterThan(0.95 * squareRoot.applyAsDouble(64));
        assertThat(capacity.high()).isGreaterThan(0.95 * squareRoot.applyAsDouble(128));
        assertThat(capacity(run(WITH_A_KNEE, users -> 0.002, 1, 4, 16, 32)).value())
                .isCloseTo(2400, withinPercentage(12));
    }

    @Test
    void theLowEndIsWhatWasDeliveredWhicheverStepCameLast() {
        double delivered = WITH_A_KNEE.applyAsDouble(32);

        assertThat(capacity(run(WITH_A_KNEE, users -> 0.002, 32, 16, 4, 1)).low())
                .isCloseTo(delivered, withinPercentage(4));
        assertThat(capacity(run(WITH_A_KNEE, users -> 0.002, 1, 4, 16, 32)).low())
                .isCloseTo(delivered, withinPercentage(4));
    }

    @Test
    void aStepDownFromTheOnlyLoadSeenIsNoChangeOfTheSystem() {
        Assessment learned = run(users -> 300 * Math.pow(users, 0.9), users -> 0.001 * (1 + users / 30), 32, 16, 4, 1);

        assertThat(learned.baseline().leftOut()).doesNotContainKey("superseded");
    }

    private static Assessment run(DoubleUnaryOperator throughput, DoubleUnaryOperator demand, double... steps) {
        Stage<Window, Assessment> stage = ModelBuilder.FACTORY.resume("shop", null);
        Random random = new Random(3);
        Assessment last = null;
        for (int minute = 0; minute < 25 * steps.length; minute++) {
            double users = steps[minute / 25];
            double rate = throughput.applyAsDouble(users) * (1 + 0.004 * random.nextGaussian());
            double busy = rate * demand.applyAsDouble(users) * (1 + 0.004 * random.nextGaussian());
            last = stage.accept(Synthetic.window(
                            minute,
                            Map.of("all", new WorkloadReading(rate, null, List.of(), users, 0.0, null, null)),
                            Map.of("cpu", ResourceReading.queue(64, busy / 64))))
                    .get(0);
        }
        return last;
    }

    private static Estimate capacity(Assessment assessment) {
        Capacity solved = Solver.capacity(assessment.baseline().model());
        return assessment
                .baseline()
                .limits()
                .values()
                .iterator()
                .next()
                .times(solved.throughput() / solved.loadFactor());
    }
}
