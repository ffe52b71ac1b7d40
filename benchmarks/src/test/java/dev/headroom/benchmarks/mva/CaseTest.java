package dev.headroom.benchmarks.mva;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CaseTest {
    @ParameterizedTest
    @EnumSource
    void theSolverAndTheTextbookAreTimedForTheSameAnswer(BenchmarkNetwork network) {
        double[][] demands = network.demands();
        double expected = network.textbook(demands);
        assertThat(network.headroom(demands)).isCloseTo(expected, within(1e-6 * expected));
    }
}
