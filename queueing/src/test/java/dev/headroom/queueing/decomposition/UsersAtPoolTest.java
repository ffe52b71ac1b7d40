package dev.headroom.queueing.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.Solved;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.WorkloadResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsersAtPoolTest {
    @ParameterizedTest
    @CsvSource({"20, 1.1, 8", "6, 0.3, 3", "40, 0.5, 4", "12, 2, 2"})
    void theWaitForAPoolAroundAQueueIsThatOfTheExactChain(int users, double thinkTime, int size) {
        Model model = Solved.model("""
                resources: {cpu: {}, pool: {kind: pool, size: %d}}
                workloads:
                  buy: {users: %d, thinkTime: %s, holding: {pool: {cpu: 70ms}}}
                """.formatted(size, users, thinkTime));

        WorkloadResult analysed = Solved.analytically(model).workload("buy");
        WorkloadResult exact = Solver.solve(model, Method.GLOBAL_BALANCE).workload("buy");

        assertThat(analysed.residenceAt("pool")).isCloseTo(exact.residenceAt("pool"), withinPercentage(1));
        assertThat(analysed.residenceAt("cpu")).isCloseTo(exact.residenceAt("cpu"), withinPercentage(1));
    }
}
