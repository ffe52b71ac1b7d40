package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.builder.numerics.Erlang;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ResourceReading.Usage;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The figures are those of Lazowska et al. 1984, exercises 12.9.2 and 12.9.3. */
class AccountingTest {
    private final Stage<Window, Assessment> stage = ModelBuilder.FACTORY.resume("mvs", null);

    @Test
    void oneIntervalGivesEqualCaptureRatios() {
        Map<String, Map<String, Estimate>> demands = cpu(0, 50, 20, 10).demands();
        assertThat(demands.get("batch").get("cpu").value() * 20).isCloseTo(33.33, within(0.01));
        assertThat(demands.get("interactive").get("cpu").value() * 10).isCloseTo(16.67, within(0.01));
    }

    @Test
    void intervalsOfDifferentMixGiveEachWorkloadItsOwnRatio() {
        Baseline baseline = null;
        for (int i = 0; i < 30; i++) {
            double batch = 10 + i % 5 * 2.5;
            double interactive = 4 + i % 3 * 3;
            baseline = cpu(i, batch + 3 * interactive, batch, interactive);
        }
        assertThat(baseline.demands().get("batch").get("cpu").value()).isCloseTo(1, withinPercentage(2));
        assertThat(baseline.demands().get("interactive").get("cpu").value()).isCloseTo(3, withinPercentage(2));
    }

    @Test
    void physicalOperationsAreSharedOutByLogicalOnes() {
        Map<String, Usage> logical =
                Map.of("a", new Usage(null, 60.0), "b", new Usage(null, 50.0), "c", new Usage(null, 30.0));
        WorkloadReading each = WorkloadReading.open(1.0, null);
        Window window = Synthetic.window(
                0,
                new TreeMap<>(Map.of("a", each, "b", each, "c", each)),
                Map.of("disk", reading(0.5, 100.0, null, logical)));
        Model model = stage.accept(window).get(0).baseline().model();
        assertThat(model.workload("a").work().demands().get("disk").visits()).isCloseTo(42.857, within(0.001));
        assertThat(model.workload("c").work().demands().get("disk").visits()).isCloseTo(21.429, within(0.001));
    }

    @Test
    void aDeviceThatOverlapsOperationsIsNotLimitedByItsBusyShare() {
        Synthetic system = new Synthetic();
        system.tamper = w -> {
            double operations = 100 * w.workloads().get("browse").throughput();
            double busy = operations * 0.0006;
            return Synthetic.with(
                    w, "ssd", reading(1 - Math.exp(-busy), operations, busy + Erlang.queue(6, busy), Map.of()));
        };
        Assessment learned = system.run(SHOP, 100);
        assertThat(learned.baseline().model().resource("ssd").servers()).isBetween(5.0, 7.0);
        assertThat(learned.baseline().demands().get("browse").get("ssd").value())
                .isCloseTo(0.06, withinPercentage(5));
    }

    @Test
    void aDiskThatQueuesStaysOneServer() {
        Synthetic system = new Synthetic();
        system.tamper = w -> {
            double busy = w.resources().get("db").utilization();
            return Synthetic.with(w, "db", reading(busy, null, busy + Erlang.queue(1, busy) / 2, Map.of()));
        };
        assertThat(system.run(SHOP, 100).baseline().model().resource("db").servers())
                .isEqualTo(1);
    }

    /** Minutes an hour; each request is charged one second. */
    private Baseline cpu(int interval, double busy, double batch, double interactive) {
        Map<String, WorkloadReading> workloads = new TreeMap<>(Map.of(
                "batch",
                WorkloadReading.open(batch / 60, null),
                "interactive",
                WorkloadReading.open(interactive / 60, null)));
        Map<String, Usage> usage =
                Map.of("batch", new Usage(batch / 60, null), "interactive", new Usage(interactive / 60, null));
        return stage.accept(Synthetic.window(interval, workloads, Map.of("cpu", reading(busy / 60, null, null, usage))))
                .get(0)
                .baseline();
    }

    private static ResourceReading reading(
            double utilization, Double operations, Double depth, Map<String, Usage> usage) {
        return new ResourceReading(
                Resource.Kind.QUEUE,
                Resource.Scheduling.PROCESSOR_SHARING,
                List.of(),
                1.0,
                utilization,
                null,
                operations,
                depth,
                usage,
                false,
                null,
                Map.of(),
                null,
                null);
    }
}
