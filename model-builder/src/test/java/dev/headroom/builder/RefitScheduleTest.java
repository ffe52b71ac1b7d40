package dev.headroom.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.builder.policy.Thresholds;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RefitScheduleTest {
    @Test
    void theRoutineRefitsOfAFleetThatStartedTogetherAreSpread() {
        List<Integer> waits = IntStream.range(0, 10_000)
                .mapToObj(system -> windowsUntilDue("service-" + system))
                .toList();
        IntSummaryStatistics all = waits.stream().mapToInt(Integer::intValue).summaryStatistics();

        assertThat(waits.stream()
                        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
                        .values())
                .allMatch(together -> together <= 200);
        assertThat(all.getAverage()).isBetween(0.98 * Thresholds.WINDOWS_KEPT, 1.02 * Thresholds.WINDOWS_KEPT);
        assertThat((double) all.getMax()).isLessThan(1.15 * Thresholds.WINDOWS_KEPT);
    }

    private static int windowsUntilDue(String system) {
        return IntStream.range(0, 10_000)
                .filter(since -> new RefitSchedule(Thresholds.WINDOWS_KEPT, 1, 2, since, 0).due(system))
                .findFirst()
                .orElseThrow();
    }
}
