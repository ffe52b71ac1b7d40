package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ModelBuilderTest {
    private final Synthetic system = new Synthetic();

    @Test
    void saysWhatIsMissingUntilThereIsABaseline() {
        system.tamper = w -> new Window(
                1,
                "shop",
                w.start(),
                w.end(),
                w.workloads(),
                w.resources(),
                Map.of(),
                List.of(new Window.Missing("cache", "matched no series")),
                Window.Faults.NONE,
                List.of(),
                List.of());
        Assessment assessment = system.run(SHOP, 4);
        assertThat(assessment.status()).isEqualTo(Status.NONE);
        assertThat(assessment.baseline()).isNull();
        assertThat(assessment.reasons()).containsExactly("4 of 10 windows so far.", "cache: matched no series");
    }

    @Test
    void isProvisionalAfterTenWindowsAndValidatedSoonAfter() {
        assertThat(system.run(SHOP, 10).status()).isEqualTo(Status.PROVISIONAL);
        assertThat(system.run(SHOP, 10).status()).isEqualTo(Status.VALIDATED);
    }

    @Test
    void aFitThatThrowsIsReportedAndLosesNoEvidence() {
        List<Window> windows = new ArrayList<>();
        system.tamper = window -> {
            windows.add(window);
            return window;
        };
        system.run(SHOP, 90);
        Stage<Window, Assessment> broken = ModelBuilder.withPrior(null).resume("shop", null);
        Assessment during = feed(broken, windows.subList(0, 60));
        Assessment after = feed(ModelBuilder.FACTORY.resume("shop", broken.snapshot()), windows.subList(60, 90));

        assertThat(during.status()).isEqualTo(Status.NONE);
        assertThat(during.reasons().get(0)).startsWith("The last fit failed");
        assertThat(after.status()).isEqualTo(Status.VALIDATED);
        assertThat(after.baseline().windows()).isGreaterThan(70);
    }

    private static Assessment feed(Stage<Window, Assessment> builder, List<Window> windows) {
        return windows.stream()
                .map(window -> builder.accept(window).get(0))
                .toList()
                .get(windows.size() - 1);
    }

    @Test
    void learnsDemandsAndBackground() {
        Baseline baseline = system.run(SHOP, 120).baseline();
        assertThat(baseline.demands().get("browse").get("web").value()).isCloseTo(0.01, withinPercentage(4));
        assertThat(baseline.demands().get("search").get("db").value()).isCloseTo(0.012, withinPercentage(4));
        assertThat(baseline.model().resource("db").background()).isCloseTo(0.05, within(0.01));
        assertThat(baseline.model().resources()).containsOnlyKeys("web", "db", "delay");
        assertThat(baseline.checks()).isNotEmpty().allMatch(check -> Math.abs(check.error()) <= check.tolerance());
    }

    @Test
    void aSteadySystemStaysValidatedAndIsRarelyRevised() {
        int revision = system.run(SHOP, 500).baseline().revision();
        assertThat(system.run(SHOP, 700).baseline().revision()).isLessThanOrEqualTo(revision + 2);
        assertThat(system.fell()).isFalse();
        assertThat(system.drifts()).isEmpty();
    }

    @Test
    void theModelFollowsANewMixWithinAFewWindows() {
        system.run(SHOP, 60);
        system.loadSwing = 0;
        system.mixSwing = 0;
        Model model = system.run(SHOP.with("search", SHOP.workload("search").withIntensity(new Intensity.Open(25))), 7)
                .baseline()
                .model();
        assertThat(Solver.means(model).workload("search").throughput()).isCloseTo(25, withinPercentage(4));
    }

    @Test
    void aResumedStageGivesTheSameBytes() {
        Stage<Window, Assessment> resumed = ModelBuilder.FACTORY.resume("shop", null);
        for (int i = 0; i < 110; i++) {
            Window window = system.next(i < 60 ? SHOP : Synthetic.withDemand(SHOP, "search", "db", 0.03));
            resumed = ModelBuilder.FACTORY.resume("shop", resumed.snapshot());
            assertThat(Json.write(resumed.accept(window))).isEqualTo(Json.write(system.stage.accept(window)));
        }
        assertThat(resumed.snapshot()).isEqualTo(system.stage.snapshot());
    }

    @Test
    void onlyAWindowThatLedToAFitIsCostlyToReplay() {
        int revision = system.run(SHOP, 20).baseline().revision();
        for (int i = 0; i < 40; i++) {
            int before = revision;
            revision = system.run(SHOP, 1).baseline().revision();
            assertThat(system.stage.needsSnapshot()).isEqualTo(revision > before);
        }
    }

    @Test
    void aSnapshotOfAnotherVersionIsRefused() {
        byte[] snapshot = "{\"version\": 3}".getBytes(StandardCharsets.UTF_8);
        assertThatThrownBy(() -> ModelBuilder.FACTORY.resume("shop", snapshot))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("version 3");
    }

    @Test
    void aFlatLoadIsNeverValidated() {
        system.loadSwing = 0;
        system.mixSwing = 0.02;
        Assessment assessment = system.run(SHOP, 150);
        assertThat(system.assessments).noneMatch(each -> each.status() == Status.VALIDATED);
        assertThat(assessment.reasons()).anyMatch(reason -> reason.startsWith("The load has hardly varied"));
        assertThat(assessment.baseline().limits().get("web").low()).isLessThan(1.1);
    }
}
