package dev.headroom.builder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Four replicas of one core, simulated as four queues. Each fills at 25 requests a second. */
class ReplicasTest {
    private static final double DEMAND = 0.04;

    private final Synthetic system = new Synthetic();

    ReplicasTest() {
        system.mixSwing = 0;
        system.tamper = ReplicasTest::asOneService;
    }

    @Test
    void evenReplicasHaveAQueueEachAndNoHiddenOne() {
        Assessment learned = system.run(balanced(9, 9, 9, 9), 120);

        Model model = learned.baseline().model();
        assertThat(model.resources()).doesNotContainKey("unobserved");
        assertThat(model.resource("cpu").replicas()).isEqualTo(4);
        assertThat(Synthetic.capacityOf(learned).value()).isCloseTo(100, withinPercentage(4));
        Model heavy = model.with("all", model.workload("all").withIntensity(new Intensity.Open(75)));
        assertThat(Solver.means(heavy).workload("all").responseTime()).isCloseTo(DEMAND / 0.25, withinPercentage(15));
    }

    @Test
    void aHotReplicaFillsFirst() {
        assertThat(Synthetic.capacityOf(system.run(balanced(10, 5, 5, 5), 120)).value())
                .isCloseTo(62.5, withinPercentage(6));
    }

    @Test
    void oneReplicaUnderMoreThanItsShareNarrowsTheInterval() {
        Estimate before = Synthetic.capacityOf(system.run(balanced(6, 6, 6, 6), 80));
        system.steady(() -> system.run(balanced(19, 3, 3, 3), 10));

        Estimate after = Synthetic.capacityOf(system.run(balanced(6, 6, 6, 6), 40));

        assertThat(after.value()).isCloseTo(100, withinPercentage(4));
        assertThat(after.high() - after.low()).isLessThan(0.7 * (before.high() - before.low()));
        assertThat(system.drifts()).isEmpty();
    }

    private static Model balanced(double... rates) {
        Model model = Model.EMPTY;
        for (int n = 0; n < rates.length; n++) {
            model = model.with("pod" + n, Resource.of(Resource.Kind.QUEUE))
                    .with("to" + n, Workload.open(rates[n]).withDemand("pod" + n, DEMAND));
        }
        return model;
    }

    private static Window asOneService(Window window) {
        Map<String, ResourceReading.Replica> replicas = new TreeMap<>();
        double throughput = 0;
        double present = 0;
        double busy = 0;
        for (int n = 0; n < window.resources().size(); n++) {
            WorkloadReading requests = window.workloads().get("to" + n);
            double own = window.resources().get("pod" + n).utilization();
            replicas.put("pod" + n, new ResourceReading.Replica(own, requests.throughput()));
            throughput += requests.throughput();
            present += requests.throughput() * requests.responseTime();
            busy += own;
        }
        ResourceReading cpu = Synthetic.cpu(replicas.size(), busy / replicas.size(), false, null, replicas);
        return Synthetic.window(
                Synthetic.minute(window),
                Map.of("all", WorkloadReading.open(throughput, present / throughput)),
                Map.of("cpu", cpu));
    }
}
