package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.RetainedWindows;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundedStateTest {
    @Test
    void hundredsOfRareRoutesMergeIntoOneWorkload() {
        Stage<Window, Assessment> stage = ModelBuilder.FACTORY.resume("shop", null);
        Random random = new Random(3);
        Baseline baseline = null;
        double total = 0;
        for (int minute = 0; minute < 150; minute++) {
            Map<String, WorkloadReading> routes = new LinkedHashMap<>();
            total = 0;
            for (int rank = 1; rank <= 500; rank++) {
                double usual = rank == 400 && minute >= 60 ? 15 : 20.0 / rank;
                double rate = usual * (1 + 0.4 * Math.sin(minute / 7.0)) * random.nextDouble(0.8, 1.2);
                routes.put("/r" + rank, WorkloadReading.open(rate, 0.02));
                total += rate;
            }
            Map<String, ResourceReading> cpu = Map.of("cpu", ResourceReading.queue(8, 0.01 * total / 8));
            baseline =
                    stage.accept(Synthetic.window(minute, routes, cpu)).get(0).baseline();
        }
        assertThat(baseline.model().workloads()).hasSize(21).containsKeys("/r1", "/r400", "other");
        assertThat(baseline.merged().get("other")).hasSize(480).contains("/r500");
        assertThat(Synthetic.capacity(baseline.model())).isCloseTo(800, withinPercentage(3));
        assertThat(stage.snapshot().length).isLessThan(120_000);
    }

    @Test
    void lastWeeksPeakOutlivesThousandsOfQuietWindows() {
        RetainedWindows evidence = new RetainedWindows(Thresholds.WINDOWS_KEPT);
        EvidenceColumn rate = EvidenceColumn.Measure.THROUGHPUT.of("browse");
        IntStream.range(0, 20 * 1440).forEach(minute -> {
            double load = minute >= 500 && minute < 510 ? 300 : 100 + 80 * Math.sin(minute * 2 * Math.PI / 1440);
            evidence.add(Synthetic.START.plusSeconds(60L * minute), 60, Map.of(rate, load));
            if (minute == 8 * 1440) {
                assertThat(evidence.size()).isEqualTo(Thresholds.WINDOWS_KEPT);
                assertThat(Arrays.stream(evidence.history().get(rate)).filter(value -> value == 300))
                        .hasSize(10);
            }
        });
        assertThat(Statistics.quantile(evidence.history().get(rate), 1)).isLessThan(300);
    }

    @Test
    void theSnapshotStopsGrowing() {
        Synthetic system = new Synthetic();
        system.run(SHOP, 450);
        int size = system.stage.snapshot().length;
        system.run(SHOP, 450);
        assertThat(system.stage.snapshot().length)
                .isCloseTo(size, withinPercentage(3))
                .isLessThan(40_000);
    }
}
