package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static dev.headroom.builder.Synthetic.withDemand;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Drift;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Workload;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChangeTest {
    private final Synthetic system = new Synthetic();

    @Test
    void aReleaseIsNamedDatedAndLearned() {
        system.run(SHOP, 80);
        Model released = withDemand(SHOP, "search", "db", 0.03);
        assertThat(system.run(released, 11).status()).isEqualTo(Status.PROVISIONAL);
        assertThat(system.drifts()).hasSize(1);
        Assessment learned = system.run(released, 60);
        assertThat(system.drifts()).singleElement().satisfies(drift -> {
            assertThat(List.of(drift.workload(), drift.resource())).containsExactly("search", "db");
            assertThat(drift.before()).isCloseTo(0.012, withinPercentage(10));
            assertThat(drift.after()).isCloseTo(0.03, withinPercentage(10));
            assertThat(drift.since()).isEqualTo(Synthetic.START.plusSeconds(80 * 60));
        });
        assertThat(learned.status()).isEqualTo(Status.VALIDATED);
        assertThat(learned.baseline().demands().get("search").get("db").value()).isCloseTo(0.03, withinPercentage(5));
    }

    @Test
    void underAFixedMixResponseTimesTellWhichWorkloadChanged() {
        system.mixSwing = 0;
        system.run(SHOP, 80);
        system.run(withDemand(SHOP, "browse", "db", 0.007), 35);
        assertThat(system.drifts()).extracting(Drift::workload).containsExactly("browse");
    }

    @Test
    void aSlowerMachineChangesEveryDemand() {
        system.run(SHOP, 80);
        system.run(withDemand(withDemand(SHOP, "browse", "web", 0.013), "search", "web", 0.052), 35);
        assertThat(system.drifts()).extracting(Drift::workload).containsExactly("browse", "search");
    }

    @Test
    void anotherLoadOrMixIsNoDrift() {
        system.mixSwing = 0;
        system.run(SHOP.atLoad(0.6), 80);
        system.run(SHOP.atLoad(1.4), 40);
        system.run(SHOP.with("search", SHOP.workload("search").withIntensity(new Intensity.Open(0.5))), 40);
        assertThat(system.drifts()).isEmpty();
        assertThat(system.fell()).isFalse();
    }

    @Test
    void demandsThatBendBeyondTheLoadsSeenAreNoDrift() {
        Model bending = SHOP.with("web", SHOP.resource("web").withOverhead(1.5));
        system.run(bending.atLoad(0.1), 40);
        system.loadSwing = 0.02;
        system.run(bending.atLoad(0.7), 40);
        assertThat(system.drifts()).isEmpty();
    }

    @Test
    void aNewRouteIsLearnedWithoutADrift() {
        system.run(SHOP, 80);
        Assessment learned = system.run(SHOP.with("export", Workload.open(2).withDemand("db", 0.08)), 40);
        assertThat(learned.baseline().demands().get("export").get("db").value()).isCloseTo(0.08, withinPercentage(10));
        assertThat(system.drifts()).isEmpty();
    }

    @Test
    void incidentsAndOverloadLeaveTheBaselineAlone() {
        system.run(SHOP, 100);
        system.run(SHOP.with("db", SHOP.resource("db").withBackground(0.5)), 15);
        system.run(SHOP, 30);
        system.run(withDemand(withDemand(SHOP, "browse", "net", 0.5), "search", "net", 0.5), 15);
        system.run(SHOP, 30);
        system.run(SHOP.atLoad(6), 15);
        system.run(SHOP, 30);
        system.run(withDemand(SHOP, "search", "web", 0.052), 12);
        Assessment learned = system.run(SHOP, 60);
        assertThat(system.drifts()).isEmpty();
        assertThat(system.fell()).isFalse();
        Model model = Synthetic.asked(learned, SHOP);
        assertThat(model.resources()).doesNotContainKey("unobserved");
        assertThat(Synthetic.capacity(model)).isCloseTo(125, withinPercentage(3));
        assertThat(Solver.means(model).workload("browse").responseTime())
                .isCloseTo(Synthetic.trueResponseTimes(SHOP).get("browse"), withinPercentage(5));
    }

    @Test
    void aStallThatFillsTheFirstWindowsIsNotKeptAsDelay() {
        system.run(withDemand(withDemand(SHOP, "browse", "net", 4), "search", "net", 4), 18);
        Model learned = system.run(SHOP, 8).baseline().model();
        assertThat(learned.workload("browse").work().secondsAt("delay")).isCloseTo(0.02, withinPercentage(30));
    }

    @Test
    void aWarmUpIsShed() {
        for (int minute = 0; minute < 14; minute++) {
            double cold = 1 + Math.exp(-minute / 5.0);
            system.run(
                    withDemand(withDemand(SHOP, "browse", "web", 0.01 * cold), "search", "web", 0.04 * cold)
                            .atLoad(0.7),
                    1);
        }
        Assessment learned = system.run(SHOP, 50);
        assertThat(learned.status()).isEqualTo(Status.VALIDATED);
        assertThat(Synthetic.capacity(Synthetic.asked(learned, SHOP))).isCloseTo(125, withinPercentage(5));
    }

    @Test
    void aLastingChangeOfDelayIsLearned() {
        system.run(SHOP, 200);
        Model learned = system.run(withDemand(SHOP, "browse", "net", 0.06), 120)
                .baseline()
                .model();
        assertThat(learned.workload("browse").work().secondsAt("delay")).isCloseTo(0.06, withinPercentage(10));
        assertThat(learned.resources()).doesNotContainKey("unobserved");
    }

    @Test
    void aNeighbourIsAPendingLossWhileTheBaselineStands() {
        assertThat(system.run(SHOP, 100).pendingLosses()).isEmpty();
        Assessment during = system.run(SHOP.with("db", SHOP.resource("db").withBackground(0.4)), 8);
        assertThat(during.status()).isEqualTo(Assessment.Status.VALIDATED);
        assertThat(during.pendingLosses()).singleElement().satisfies(loss -> {
            assertThat(loss.resource()).isEqualTo("db");
            assertThat(loss.inBackground()).isTrue();
            assertThat(loss.capacityLeft()).isBetween(0.5, 0.7);
        });
    }

    @Test
    void aLongJobLowersCapacityWhileItRunsAndLeavesTheBaselineAsItWas() {
        Model withJob = SHOP.atLoad(0.6).with("web", SHOP.resource("web").withBackground(0.4));
        system.run(SHOP, 100);

        for (int night = 0; night < 2; night++) {
            assertThat(Synthetic.capacity(Synthetic.asked(system.run(withJob, 70), SHOP)))
                    .isCloseTo(75, withinPercentage(5));
            assertThat(Synthetic.capacity(Synthetic.asked(system.run(SHOP, 4), SHOP)))
                    .isCloseTo(125, withinPercentage(3));
            system.run(SHOP, 60);
        }

        Assessment after = system.run(SHOP, 1);
        assertThat(system.drifts()).isEmpty();
        assertThat(system.fell()).isFalse();
        assertThat(after.baseline().leftOut().get("other-work")).isBetween(135, 145);
        assertThat(after.reasons()).anyMatch(reason -> reason.contains("came and went"));
    }

    @Test
    void aNeighbourThatStaysIsLearned() {
        system.run(SHOP, 100);

        Assessment learned =
                system.run(SHOP.atLoad(0.6).with("web", SHOP.resource("web").withBackground(0.4)), 220);

        assertThat(learned.reasons()).noneMatch(reason -> reason.contains("no request causes"));
        assertThat(learned.baseline().model().resource("web").background()).isCloseTo(0.4, withinPercentage(8));
        assertThat(system.drifts()).isEmpty();
    }
}
