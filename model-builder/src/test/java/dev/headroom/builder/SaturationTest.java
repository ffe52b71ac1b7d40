package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The shop's web tier fills at 125 requests a second. */
class SaturationTest {
    private final Synthetic system = new Synthetic();

    @Test
    void aSteppedLoadTestPinsTheCapacityAndIsNoDrift() {
        Estimate before = Synthetic.capacityOf(system.run(SHOP, 60));
        system.steady(() -> {
            for (double load : new double[] {1.6, 2, 2.3, 2.7, 3}) {
                system.run(SHOP.atLoad(load), 4);
            }
        });

        Assessment learned = system.run(SHOP, 30);

        Estimate after = Synthetic.capacityOf(learned);
        assertThat(after.value()).isCloseTo(125, withinPercentage(5));
        assertThat(after.high() / after.low()).isLessThan(1.15).isLessThan(before.high() / before.low());
        assertThat(learned.baseline().confidence().saturationSeen()).isTrue();
        assertThat(learned.baseline().leftOut().get("saturated")).isBetween(6, 9);
        assertThat(learned.status()).isEqualTo(Status.VALIDATED);
        assertThat(system.drifts()).isEmpty();
    }

    @Test
    void throughputThatStopsWithNothingFullIsAnUnobservedLimit() {
        Assessment learned = seenStuck();

        assertThat(learned.baseline().limits().keySet()).first().isEqualTo("unobserved");
        assertThat(Synthetic.capacityOf(learned).value()).isCloseTo(80, withinPercentage(5));
        assertThat(learned.baseline().confidence().demonstrated()).isLessThan(80);
    }

    @Test
    void aLimitThatWasSeenIsLiftedOnceMoreIsServedWell() {
        seenStuck();
        system.steady(() -> system.run(partnered(400).atLoad(2), 12));

        assertThat(Synthetic.capacityOf(system.run(partnered(400), 10)).low()).isGreaterThan(95);
    }

    @Test
    void aStallAtAUsualLoadIsAnIncidentAndNoLimit() {
        system.run(SHOP, 60);
        system.run(Synthetic.withDemand(Synthetic.withDemand(SHOP, "browse", "net", 1), "search", "net", 1), 12);

        Assessment learned = system.run(SHOP, 20);

        assertThat(Synthetic.capacityOf(learned).value()).isCloseTo(125, withinPercentage(5));
        assertThat(learned.baseline().leftOut()).containsEntry("incident", 12).doesNotContainKey("saturated");
    }

    @Test
    void anOutageTeachesNothingAndRefusalsAtTheTopAreALimit() {
        system.run(SHOP.atLoad(0.7), 60);
        system.tamper = w -> failing(w, 900);
        Assessment outage =
                system.run(Synthetic.withDemand(SHOP, "search", "web", 1).atLoad(0.05), 40);

        assertThat(Synthetic.capacity(Synthetic.asked(outage, SHOP))).isCloseTo(125, withinPercentage(5));
        assertThat(outage.baseline().leftOut()).containsEntry("failing", 40);
        assertThat(system.drifts()).isEmpty();

        system.tamper = w -> failing(w, 30);
        system.steady(() -> system.run(SHOP.atLoad(1.6), 8));
        system.tamper = w -> w;
        Assessment learned = system.run(SHOP.atLoad(0.7), 15);

        assertThat(Synthetic.capacityOf(learned).value()).isCloseTo(80, withinPercentage(5));
        assertThat(learned.reasons()).anyMatch(reason -> reason.contains("were refused"));
    }

    private static Window failing(Window w, double failures) {
        return new Window(
                1,
                "shop",
                w.start(),
                w.end(),
                w.workloads(),
                w.resources(),
                w.services(),
                w.missing(),
                new Window.Faults(failures, false),
                List.of(),
                List.of());
    }

    @Test
    void capacityIsNeverBelowWhatWasDelivered() {
        system.run(SHOP, 60);
        system.steady(() -> system.run(
                SHOP.with("web", SHOP.resource("web").withOverhead(-0.4)).atLoad(3), 4));

        assertThat(Synthetic.capacityOf(system.run(SHOP, 12)).low()).isGreaterThan(135);
    }

    private Assessment seenStuck() {
        Model truth = partnered(16).atLoad(0.6);
        system.unmeasured = Set.of("net", "partner");
        system.run(truth, 50);
        system.steady(() -> system.run(truth.atLoad(3.3), 6));
        return system.run(truth, 20);
    }

    /** Each request holds one of some connections for a fifth of a second. */
    private static Model partnered(int connections) {
        Model model = SHOP.with(
                "partner",
                Resource.of(Resource.Kind.QUEUE).withServers(connections).withScheduling(Resource.Scheduling.FCFS));
        return Synthetic.withDemand(Synthetic.withDemand(model, "browse", "partner", 0.2), "search", "partner", 0.2);
    }
}
