package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UncertaintyTest {
    private final Synthetic system = new Synthetic();

    @Test
    void coresThatMayBeHardwareThreadsLowerTheIntervalUntilTheyAreConfirmed() {
        Assessment unknown = withWeb(false, null);
        Assessment whole = withWeb(false, 1.0);

        assertThat(Synthetic.capacityOf(unknown).low()).isLessThan(90);
        assertThat(unknown.baseline().confidence().remedy()).contains("threadsPerCore");
        assertThat(Synthetic.capacityOf(whole).low()).isGreaterThan(100);
        assertThat(Synthetic.capacityOf(withWeb(false, 2.0)).value()).isBetween(75.0, 90.0);
    }

    @Test
    void aSlightRiseInDemandsIsNotTakenForHardwareThreads() {
        Synthetic system = new Synthetic();
        system.mixSwing = 0;
        system.unmeasured = Set.of("net", "db");
        system.tamper = w -> {
            double busy = 0.008
                    * w.workloads().values().stream()
                            .mapToDouble(WorkloadReading::throughput)
                            .sum();
            return Synthetic.with(w, "web", Synthetic.cpu(2, busy / (1 - 0.1 * busy), false, null, Map.of()));
        };
        Assessment learned = system.run(SHOP, 80);
        // The web tier is full where busy / (1 - 0.1 * busy) is 1.
        assertThat(Synthetic.capacityOf(learned).value()).isBetween(0.88 / 1.1 / 0.008, 1 / 1.1 / 0.008);
    }

    @Test
    void aCountOfCoresThatWasAssumedWidensTheIntervalUpward() {
        Assessment learned = withWeb(true, 1.0);

        Estimate limit = learned.baseline().limits().get("web");
        assertThat(limit.high() / limit.value()).isGreaterThan(4);
        assertThat(learned.baseline().confidence().doubts()).first().asString().contains("web was assumed");
        assertThat(learned.baseline().confidence().remedy()).contains("--cores");
    }

    @Test
    void aProcessThatUsesMoreCoresThanWereAssumedHasThem() {
        Model truth = SHOP.with("web", SHOP.resource("web").withServers(8)).atLoad(2);
        system.tamper = w -> Synthetic.with(
                w, "web", Synthetic.cpu(1, 8 * w.resources().get("web").utilization(), true, null, Map.of()));

        assertThat(system.run(truth, 60).baseline().model().resource("web").servers())
                .isEqualTo(3);
    }

    @Test
    void shortRequestsThatGetCheaperRaiseTheCapacityAndConstantOnesDoNot() {
        Model constant = oneCore(0.004, 0).with("all", Workload.open(80).withDemand("cpu", 0.004));
        Model falling = constant.with("cpu", constant.resource("cpu").withOverhead(-0.4));

        assertThat(Synthetic.capacityOf(new Synthetic().run(constant, 120)).value())
                .isCloseTo(250, withinPercentage(4));
        Estimate capacity = Synthetic.capacityOf(system.run(falling, 120));
        assertThat(250 / 0.6).isBetween(capacity.low(), capacity.high());
    }

    @Test
    void aServiceThatMostlyWaitsIsNotPromisedItsProcessor() {
        Assessment learned = system.run(oneCore(0.001, 0.05), 60);

        Estimate capacity = Synthetic.capacityOf(learned);
        assertThat(learned.status()).isEqualTo(Status.PROVISIONAL);
        assertThat(learned.reasons()).anyMatch(reason -> reason.contains("Requests mostly wait"));
        assertThat(capacity.value()).isLessThan(0.5 / 0.001);
        assertThat(capacity.low())
                .isLessThan(1.5 * learned.baseline().confidence().demonstrated());
    }

    @Test
    void loadThatVariesOnlyByCountingNoiseIsNeverValidated() {
        system.loadSwing = 0;
        system.mixSwing = 0;

        system.run(oneCore(0.025, 0.005).atLoad(0.04), 200);

        assertThat(system.assessments).noneMatch(each -> each.status() == Status.VALIDATED);
    }

    @Test
    void theOrderOfWindowsDoesNotChangeTheAnswer() {
        List<Window> windows =
                Stream.generate(() -> system.next(SHOP)).limit(100).toList();
        Comparator<Window> byLoad =
                Comparator.comparingDouble(w -> w.resources().get("web").utilization());
        double expected = capacityAfter(windows);

        assertThat(capacityAfter(windows.stream().sorted(byLoad).toList())).isCloseTo(expected, withinPercentage(2));
        assertThat(capacityAfter(windows.stream().sorted(byLoad.reversed()).toList()))
                .isCloseTo(expected, withinPercentage(2));
    }

    @Test
    void everyWindowThatIsLeftOutIsCounted() {
        system.tamper = w -> switch (Synthetic.minute(w)) {
            case 20, 21 -> Synthetic.with(w, "browse", WorkloadReading.open(null, null));
            case 30 -> Synthetic.with(w, "web", ResourceReading.queue(2, 0.0));
            default -> w;
        };

        assertThat(system.run(SHOP, 60).baseline().leftOut()).isEqualTo(Map.of("unmeasured", 2, "outlier", 1));
        assertThat(system.run(SHOP, 350).baseline().leftOut()).containsEntry("thinned", 8);
    }

    /** The capacity at the shop's own mix. */
    private static double capacityAfter(List<Window> windows) {
        Stage<Window, Assessment> stage = ModelBuilder.FACTORY.resume("shop", null);
        Assessment last = null;
        for (int minute = 0; minute < windows.size(); minute++) {
            Window window = windows.get(minute);
            last = stage.accept(Synthetic.window(minute, window.workloads(), window.resources()))
                    .get(0);
        }
        assertThat(last.status()).isEqualTo(Status.VALIDATED);
        return Synthetic.capacity(Synthetic.asked(last, SHOP));
    }

    private static Assessment withWeb(boolean assumed, Double threadsPerCore) {
        Synthetic system = new Synthetic();
        system.mixSwing = 0;
        system.unmeasured = Set.of("net", "db");
        system.tamper = w -> Synthetic.with(
                w, "web", Synthetic.cpu(2, w.resources().get("web").utilization(), assumed, threadsPerCore, Map.of()));
        return system.run(SHOP, 80);
    }

    private static Model oneCore(double demand, double delay) {
        return Model.EMPTY
                .with("cpu", Resource.of(Resource.Kind.QUEUE))
                .with("net", Resource.of(Resource.Kind.DELAY))
                .with("all", Workload.open(40).withDemand("cpu", demand).withDemand("net", delay));
    }

    @Test
    void intervalsAreWiderUnderAFixedMixAndFarFromTheLoadsSeen() {
        Synthetic fixed = new Synthetic();
        fixed.mixSwing = 0;
        Baseline confounded = fixed.run(Synthetic.SHOP, 100).baseline();
        Baseline varied = new Synthetic().run(Synthetic.SHOP, 100).baseline();
        Baseline idle = new Synthetic().run(Synthetic.SHOP.atLoad(0.1), 100).baseline();
        assertThat(width(confounded.demands().get("search").get("web")))
                .isGreaterThan(3 * width(varied.demands().get("search").get("web")));
        assertThat(width(confounded.limits().get("web")))
                .isCloseTo(width(varied.limits().get("web")), withinPercentage(20));
        assertThat(width(idle.limits().get("web")))
                .isGreaterThan(1.2 * width(varied.limits().get("web")));
    }

    private static double width(Estimate estimate) {
        return (estimate.high() - estimate.low()) / estimate.value();
    }

    @Test
    void aWaitForCoresThatTheServiceCannotExplainLowersTheLowEnd() {
        Synthetic crowded = new Synthetic();
        crowded.tamper = window -> {
            ResourceReading web = window.resources().get("web");
            Deployment waiting = new Deployment(
                    1, null, null, null, null, null, null, null, null, false, null, null, 4 * web.utilization());
            return Synthetic.with(
                    window,
                    "web",
                    new ResourceReading(
                            web.kind(),
                            web.scheduling(),
                            List.of(),
                            2.0,
                            web.utilization(),
                            null,
                            null,
                            null,
                            Map.of(),
                            false,
                            1.0,
                            Map.of(),
                            null,
                            waiting));
        };

        Assessment learned = crowded.run(Synthetic.SHOP, 60);

        assertThat(Synthetic.capacityOf(learned).low())
                .isLessThan(0.65 * Synthetic.capacityOf(learned).value());
        assertThat(learned.baseline().confidence().doubts().get(0)).contains("wait for cores that neighbours hold");
    }
}
