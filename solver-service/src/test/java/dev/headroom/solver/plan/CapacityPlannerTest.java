package dev.headroom.solver.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.simulation.SimulatedCounters;
import dev.headroom.queueing.simulation.Simulator;
import dev.headroom.solver.Shop;
import dev.headroom.solver.curve.ResponseTimeBound;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CapacityPlannerTest {
    private static final List<String> TIERS = List.of("web", "app", "db");
    private static final int MOST = 12;
    private static final Model LOCKED = ModelFile.parse("locked", """
            resources: {cpu: {servers: 4}, ledger: {kind: lock}}
            workloads:
              pay: {arrivalRate: 50, demands: {cpu: 0.02}, holding: {ledger: {cpu: 0.01}}}
            """);

    private static Model tiers(Random random) {
        Model model = Model.EMPTY;
        Workload open = Workload.open(20 + 40 * random.nextDouble());
        Workload other = random.nextBoolean() ? Workload.open(10) : Workload.open(25);
        for (String tier : TIERS) {
            model = model.with(tier, Resource.of(Resource.Kind.QUEUE).withServers(1 + random.nextInt(3)));
            open = open.withDemand(tier, 0.01 + 0.05 * random.nextDouble());
            other = other.withDemand(tier, 0.05 * random.nextDouble());
        }
        return model.with("a", open).with("b", other);
    }

    private static double work(Model model) {
        return TIERS.stream()
                .mapToDouble(tier -> model.workload("a").work().secondsAt(tier))
                .sum();
    }

    @Test
    void costsWhatExhaustiveSearchFinds() {
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            Model model = tiers(random);
            PlanGoal goal = new PlanGoal(
                    List.of(new ResponseTimeBound(
                            "a", ResponseTimeBound.Statistic.MEAN, work(model) * (1.03 + 0.6 * random.nextDouble()))),
                    1);
            Map<String, Double> prices = new TreeMap<>();
            TIERS.forEach(tier -> prices.put(tier, 1.0 + random.nextInt(9)));
            double least = Double.POSITIVE_INFINITY;
            for (int code = 0; code < MOST * MOST * MOST; code++) {
                Model tried = model;
                double cost = 0;
                for (int i = 0, rest = code; i < TIERS.size(); i++, rest /= MOST) {
                    Resource tier = model.resource(TIERS.get(i));
                    tried = tried.with(TIERS.get(i), tier.withServers(tier.servers() + rest % MOST));
                    cost += prices.get(TIERS.get(i)) * (rest % MOST);
                }
                least = cost < least && goal.shortfall(tried) == 0 ? cost : least;
            }
            CapacityPlan plan = CapacityPlanner.plan(model, goal, prices, 20_000);
            assertThat(plan.cost()).as("trial %d", trial).isEqualTo(least);
            assertThat(plan.cheapest()).isTrue();
        }
    }

    @Test
    void theSimulatorConfirmsThatPlansMeetTheirObjectives() {
        Random random = new Random(2);
        List<Model> models = List.of(tiers(random), tiers(random), tiers(random), tiers(random), tiers(random));
        for (Model model : models) {
            confirm(model, new ResponseTimeBound("a", ResponseTimeBound.Statistic.P95, 3 * work(model)));
            confirm(model, new ResponseTimeBound("a", ResponseTimeBound.Statistic.MEAN, 1.3 * work(model)));
        }
        confirm(LOCKED.atLoad(3), new ResponseTimeBound("pay", ResponseTimeBound.Statistic.P95, 0.15));
        confirm(
                Shop.MODEL
                        .with("pool", Shop.MODEL.resource("pool").withServers(1))
                        .atLoad(4),
                new ResponseTimeBound(Shop.SCRIPT, ResponseTimeBound.Statistic.P95, 0.3));
    }

    /** Allows 3% for the simulation's own noise. */
    private static void confirm(Model model, ResponseTimeBound bound) {
        CapacityPlan plan = CapacityPlanner.plan(model, new PlanGoal(List.of(bound), 1), Map.of(), 1000);
        SimulatedCounters.Requests seen =
                Simulator.of(plan.model(), 1).run(4000).workloads().get(bound.workload());
        assertThat(plan.changes()).isNotEmpty();
        assertThat(bound.statistic() == ResponseTimeBound.Statistic.MEAN ? seen.seconds() / seen.count() : seen.p95())
                .isLessThan(1.03 * bound.seconds());
    }

    @Test
    void knowsThatMoreCpuWillNotCureALock() {
        CapacityPlan plan = CapacityPlanner.plan(LOCKED.atLoad(3), new PlanGoal(List.of(), 0.8), Map.of(), 1000);
        assertThat(plan.feasible()).isFalse();
        assertThat(plan.headline()).startsWith("More servers alone cannot do it: ledger must be held");
        assertThat(plan.rework())
                .singleElement()
                .satisfies(rework -> assertThat(rework.share()).isBetween(0.4, 0.54));
        assertThat(AutoscalerSizing.requiredServers(LOCKED.atLoad(3), List.of()))
                .containsOnlyKeys("cpu")
                .containsEntry("cpu", 4.0);
    }

    @Test
    void saysWhenTheWorkItselfTakesLongerThanTheObjective() {
        CapacityPlan plan = CapacityPlanner.plan(
                Shop.MODEL,
                new PlanGoal(List.of(new ResponseTimeBound("browse", ResponseTimeBound.Statistic.MEAN, 0.02)), 1),
                Map.of(),
                1000);
        assertThat(plan.feasible()).isFalse();
        assertThat(plan.changes()).isEmpty();
        assertThat(plan.headline()).contains("the mean of browse is still 30 ms");
        assertThat(AutoscalerSizing.requiredServers(
                        Shop.MODEL.atLoad(0.9),
                        List.of(new ResponseTimeBound("browse", ResponseTimeBound.Statistic.MEAN, 0.02))))
                .containsEntry("cpu", 2.0);
    }

    @Test
    void replicasAreBoughtWhole() {
        Model model = Shop.MODEL
                .with("cpu", Shop.MODEL.resource("cpu").withServersPerReplica(2))
                .atLoad(2.2);

        CapacityPlan plan = CapacityPlanner.plan(model, new PlanGoal(List.of(), 0.8), Map.of(), 1000);

        assertThat(plan.headline()).isEqualTo("Take cpu from 2 to 3 replicas.");
        assertThat(AutoscalerSizing.requiredServers(model, List.of())).containsEntry("cpu", 6.0);
    }

    @Test
    void saysWhatCouldBeRemovedAndAdvisesAnAutoscalerTheSame() {
        Model model = Shop.MODEL.atLoad(0.9);
        CapacityPlan plan = CapacityPlanner.plan(model, new PlanGoal(List.of(), 0.8), Map.of(), 1000);
        assertThat(plan.headline()).isEqualTo("Nothing needs to be added.");
        assertThat(plan.removable()).contains(new CapacityPlan.Change("cpu", "servers", 4, 2, -2, null, null));
        plan.removable()
                .forEach(change -> assertThat(AutoscalerSizing.requiredServers(model, List.of()))
                        .containsEntry(change.resource(), change.to()));
    }

    @Test
    void nothingIsRemovedAtTheCostOfAClosedWorkloadsThroughput() {
        Model model = ModelFile.parse(
                "db",
                "{resources: {cpu: {servers: 80, overhead: 3}}, workloads: {a: {users: 32, demands: {cpu: 0.001}}}}");
        double required = AutoscalerSizing.requiredServers(model, List.of()).get("cpu");
        assertThat(Solver.means(model.with("cpu", model.resource("cpu").withServers(required)))
                        .throughput())
                .isGreaterThan(0.96 * Solver.means(model).throughput());
        assertThat(CapacityPlanner.plan(model, new PlanGoal(List.of(), 0.8), Map.of(), 100)
                        .removable())
                .allMatch(change -> change.to() == required);
    }

    @Test
    void aFractionalCpuLimitGrowsInTenths() {
        Model model = ModelFile.parse(
                "pod", "{resources: {cpu: {servers: 0.6}}, workloads: {a: {arrivalRate: 70, demands: {cpu: 0.01}}}}");
        assertThat(CapacityPlanner.plan(model, new PlanGoal(List.of(), 0.8), Map.of(), 100)
                        .headline())
                .isEqualTo("Take cpu from 0.6 to 0.9 servers.");
    }

    @Test
    void aThousandResourcesAreSizedInAFewSolves() {
        Map<String, Resource> resources = new LinkedHashMap<>();
        Map<String, Demand> demands = new LinkedHashMap<>();
        for (int i = 0; i < 1000; i++) {
            resources.put(
                    "r" + i, Resource.of(Resource.Kind.QUEUE).withServers(4).withBackground(0.1));
            demands.put("r" + i, Demand.of(0.007 * (i % 6 + 0.9)));
        }
        Model model =
                new Model(resources, Map.of("a", Workload.open(100).withWork(new Work(demands, Map.of()))), Map.of());
        List<ScalableCount> scalables = ScalableCount.of(model, Map.of());
        CheapestSearch search = new CheapestSearch(model, new PlanGoal(List.of(), 0.8), scalables, 0);

        int[] settings = search.cheapest(
                scalables.stream().mapToInt(ScalableCount::lowest).toArray(), search.generous());

        assertThat(IntStream.range(0, 1000)).allMatch(i -> scalables.get(i).count(settings[i]) == i % 6 + 1);
        assertThat(search.probes()).isLessThan(10);
    }

    @Test
    void anObjectiveOverHundredsOfResourcesIsMetWithinBoundedWork() {
        Map<String, Resource> resources = new LinkedHashMap<>();
        Map<String, Demand> demands = new LinkedHashMap<>();
        Map<String, Workload> workloads = new LinkedHashMap<>();
        for (int i = 0; i < 500; i++) {
            resources.put("r" + i, Resource.of(Resource.Kind.QUEUE));
            demands.put("r" + i, Demand.of(0.005));
        }
        IntStream.range(0, 100)
                .forEach(w -> workloads.put("w" + w, Workload.open(1).withWork(new Work(demands, Map.of()))));
        Model model = new Model(resources, workloads, Map.of());
        List<ScalableCount> scalables = ScalableCount.of(model, Map.of());
        CheapestSearch search = new CheapestSearch(
                model,
                new PlanGoal(List.of(new ResponseTimeBound("w0", ResponseTimeBound.Statistic.MEAN, 3)), 0.8),
                scalables,
                0);

        int[] settings = search.cheapest(new int[scalables.size()], search.generous());

        assertThat(search.meets(settings)).isTrue();
        assertThat(search.complete()).isFalse();
        assertThat(search.probes()).isLessThan(220);
    }
}
