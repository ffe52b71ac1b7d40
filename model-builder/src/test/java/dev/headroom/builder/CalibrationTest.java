package dev.headroom.builder;

import static dev.headroom.builder.Synthetic.SHOP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Assessment.Status;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Resource.Kind;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Each system is learned at light load, and asked about heavy load. */
class CalibrationTest {
    private final Synthetic system = new Synthetic();

    @Test
    void plainDelayDoesNotGrowWithLoad() {
        Assessment learned = system.run(SHOP, 100);
        assertThat(learned.baseline().model().workload("browse").work().secondsAt("delay"))
                .isCloseTo(0.02, withinPercentage(5));
        assertThat(learned.baseline().model().resource("web").overhead()).isZero();
        assertPredicts(learned, SHOP.atLoad(2.2), 5);
    }

    @Test
    void eachWorkloadFeelsItsOwnShareOfTheQueue() {
        Model truth = SHOP.mapWorkloads((name, workload) -> workload.withWork(
                workload.work().map((resource, demand) -> demand.withQueueing(name.equals("browse") ? 0.1 : 0.6))));
        assertPredicts(system.run(truth, 150), truth.atLoad(2), 12);
    }

    @Test
    void aMachineThatIsSluggishWhenIdleHidesNoQueueing() {
        system.loadSwing = 0;
        for (int minute = 0; minute < 120; minute++) {
            double load = 0.3 + 0.1 * (minute * 3 % 8);
            double slow = 1 + 0.2 / load;
            system.run(
                    Synthetic.withDemand(
                                    Synthetic.withDemand(SHOP, "browse", "web", 0.01 * slow),
                                    "search",
                                    "web",
                                    0.04 * slow)
                            .atLoad(load),
                    1);
        }
        assertThat(system.assessments
                        .get(119)
                        .baseline()
                        .model()
                        .workload("search")
                        .work()
                        .demands()
                        .get("web")
                        .queueing())
                .isGreaterThan(0.75);
    }

    @Test
    void burstyArrivalsAreNoHiddenQueue() {
        Model truth = SHOP.mapWorkloads((name, workload) ->
                workload.withWork(workload.work().map((resource, demand) -> demand.withQueueing(2.5))));
        Assessment learned = system.run(truth, 150);
        assertThat(learned.baseline().model().resources()).doesNotContainKey("unobserved");

        assertPredicts(learned, truth.atLoad(2), 12);
    }

    @Test
    void workDoneAfterTheAnswerCountsTowardsCapacityOnly() {
        Model truth = SHOP.mapWorkloads((name, workload) -> workload.withWork(
                Work.NONE.with("web", workload.work().demands().get("web").withAwaited(0.4))));
        Assessment learned = system.run(truth, 100);
        assertThat(learned.status()).isEqualTo(Status.VALIDATED);
        assertPredicts(learned, truth.atLoad(2), 12);
    }

    @Test
    void demandsThatRiseWithLoadLowerTheCapacity() {
        Model truth = SHOP.with("web", SHOP.resource("web").withOverhead(0.8)).atLoad(0.7);
        system.loadSwing = 0.7;
        Model learned = Synthetic.asked(system.run(truth, 200), truth);
        assertThat(learned.resource("web").overhead()).isCloseTo(0.8, within(0.2));
        assertThat(Synthetic.capacity(learned)).isCloseTo(125 / 1.8, withinPercentage(6));
        assertThat(system.drifts()).isEmpty();
    }

    @Test
    void aQueueWithoutAMetricIsFoundInTheResponseTimes() {
        Model truth = hiding(0.0095, "browse", "search");
        Assessment learned = system.run(truth, 120);
        Estimate limit = learned.baseline().limits().get("unobserved");
        double fills = 1 / 0.0095 / Solver.means(learned.baseline().model()).throughput();
        assertThat(learned.baseline().limits().keySet()).first().isEqualTo("unobserved");
        assertThat(fills).isBetween(limit.low(), limit.high());
        assertThat(learned.reasons()).anyMatch(reason -> reason.contains("unobserved"));
    }

    @Test
    void aHiddenLimitIsWithdrawnOnceTheSystemHasCarriedMore() {
        Assessment limited = system.run(hiding(0.0115, "browse", "search"), 60);
        assertThat(Synthetic.capacity(Synthetic.asked(limited, SHOP))).isLessThan(95);
        system.loadSwing = 0;
        system.mixSwing = 0;
        Assessment learned = system.run(hiding(0.001, "browse", "search").atLoad(2.1), 22);
        assertThat(Synthetic.capacity(Synthetic.asked(learned, SHOP))).isGreaterThan(100);
    }

    @Test
    void aHiddenLockSlowsOnlyTheWorkloadThatTakesIt() {
        Model learned = system.run(hiding(0.045, "search"), 150).baseline().model();
        double seconds = learned.workload("search").work().secondsAt("unobserved");
        assertThat(seconds / learned.resource("unobserved").servers()).isCloseTo(0.045, withinPercentage(15));
        assertThat(learned.workload("browse").work().secondsAt("unobserved")).isLessThan(seconds / 20);
    }

    @Test
    void aQueueThatMightBeBurstsLowersTheIntervalAndSaysSo() {
        system.unmeasured = Set.of("net", "lock", "db");
        Model truth = new Model(SHOP.resources(), Map.of(), Map.of())
                .with("web", Resource.of(Kind.QUEUE))
                .with("lock", Resource.of(Kind.QUEUE))
                .with(
                        "browse",
                        Workload.open(25)
                                .withDemand("web", 0.01)
                                .withDemand("lock", 0.012)
                                .withDemand("net", 0.005));
        Assessment learned = system.run(truth, 40);
        assertThat(learned.baseline().model().resources()).doesNotContainKey("unobserved");
        assertThat(learned.reasons()).anyMatch(reason -> reason.contains("Either arrivals come in bursts"));
        Estimate limit = learned.baseline().limits().get("web");
        assertThat(limit.low() / limit.value()).isLessThan(0.87);
    }

    @Test
    void usersWhoGainNothingFromAnIdleProcessorShowAHiddenQueue() {
        system.unmeasured = Set.of("lock", "net");
        system.loadSwing = 0;
        system.mixSwing = 0;
        Model truth = Model.EMPTY
                .with("cpu", Resource.of(Kind.QUEUE).withServers(64))
                .with("lock", Resource.of(Kind.QUEUE))
                .with("net", Resource.of(Kind.DELAY))
                .with(
                        "oltp",
                        Workload.closed(1, 0.001)
                                .withDemand("cpu", 0.003)
                                .withDemand("lock", 0.002)
                                .withDemand("net", 0.02));
        for (int users : new int[] {1, 3, 8, 24}) {
            system.run(truth.atLoad(users), 20);
        }
        Model learned = Synthetic.asked(system.run(truth.atLoad(24), 10), truth.atLoad(200));
        assertThat(Solver.capacity(learned).bottleneck()).contains("unobserved");
        assertThat(Solver.means(learned).throughput()).isCloseTo(500, withinPercentage(10));
    }

    @Test
    void thinkTimeComesFromTheResponseTimeLaw() {
        Model truth = new Model(
                SHOP.resources(),
                Map.of("browse", SHOP.workload("browse").withIntensity(new Intensity.Closed(80, 1))),
                Map.of());
        Model learned = system.run(truth, 60).baseline().model();
        Intensity.Closed users = (Intensity.Closed) learned.workload("browse").intensity();
        assertThat(users.thinkTime()).isCloseTo(1, withinPercentage(1));
        assertPredicts(system.run(truth, 1), truth.atLoad(2.3), 8);
    }

    @Test
    void aLargerPoolMovesTheLimitToTheProcessor() {
        Model truth = SHOP.with("pool", Resource.of(Kind.POOL).withServers(3)).mapWorkloads((name, workload) -> {
            Map<String, Demand> demands = workload.work().demands();
            Work held = Work.NONE.with("db", demands.get("db")).with("net", demands.get("net"));
            return workload.withWork(
                    Work.NONE.with("web", demands.get("web").times(0.8)).holding("pool", held));
        });
        system.covers = Map.of("pool", List.of("db"));
        Assessment learned = system.run(truth, 120);
        assertThat(learned.baseline().limits().keySet()).first().isEqualTo("pool");
        assertThat(learned.baseline().demands().get("search").get("pool").value())
                .isCloseTo(0.032, withinPercentage(8));
        Model larger = Synthetic.asked(learned, truth)
                .with("pool", learned.baseline().model().resource("pool").withServers(30));
        assertThat(Solver.analytically(larger).capacity().bottleneck()).contains("web");
        assertThat(Synthetic.capacity(larger)).isCloseTo(50 / 0.32, withinPercentage(4));
    }

    @Test
    void replicasThatComeAndGoChangeNoDemand() {
        for (int replicas : new int[] {2, 3, 5, 4, 2, 4}) {
            system.run(
                    SHOP.with("web", SHOP.resource("web").withServers(0.6 * replicas))
                            .atLoad(replicas / 4.0),
                    20);
        }
        Assessment learned = system.assessments.get(119);
        assertThat(learned.baseline().model().resource("web").servers()).isEqualTo(2.4);
        assertThat(learned.baseline().demands().get("search").get("web").value())
                .isCloseTo(0.04, withinPercentage(5));
        assertThat(system.drifts()).isEmpty();
        assertThat(system.fell()).isFalse();
    }

    @Test
    void aHistogramSetsHowVariableTheDelayIs() {
        Model slow = Synthetic.withDemand(SHOP, "browse", "net", 0.2);
        system.tamper = window -> {
            WorkloadReading plain = window.workloads().get("browse");
            List<WorkloadReading.Bucket> narrow =
                    List.of(new WorkloadReading.Bucket(0.22, 0.7), new WorkloadReading.Bucket(0.3, 0.99));
            return Synthetic.with(
                    window,
                    "browse",
                    new WorkloadReading(plain.throughput(), plain.responseTime(), narrow, null, null, null, null));
        };
        Model learned = Synthetic.asked(system.run(slow, 40), slow);
        assertThat(Solver.analytically(learned).percentiles().get("browse").p95())
                .isCloseTo(0.26, withinPercentage(12));
    }

    private Model hiding(double seconds, String... workloads) {
        system.unmeasured = Set.of("net", "lock");
        Model model = SHOP.with("lock", Resource.of(Kind.QUEUE));
        for (String workload : workloads) {
            model = Synthetic.withDemand(model, workload, "lock", seconds);
        }
        return model;
    }

    private static void assertPredicts(Assessment learned, Model heavy, double percent) {
        Performance predicted = Solver.means(Synthetic.asked(learned, heavy));
        Synthetic.trueResponseTimes(heavy)
                .forEach((name, truth) -> assertThat(predicted.workload(name).responseTime())
                        .as(name)
                        .isCloseTo(truth, withinPercentage(percent)));
    }
}
