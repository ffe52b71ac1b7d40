package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.queueing.transform.Algorithm;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Simulates admission to the pools marked hybrid, and nothing else (Lazowska et al. 1984, sections 8.5.2 and 15.6).
 * The inside of each becomes one flow equivalent, solved analytically for each number of holders at the present mix;
 * what a request does elsewhere becomes a delay of its analytic length.
 */
public final class HybridSimulation {
    private static final String ELSEWHERE = "\0elsewhere";
    private static final int MOST_HOLDERS = 1000;

    private final Model model;
    private final Function<Model, Performance> analysis;
    private final Performance estimate;

    private HybridSimulation(Model model, Function<Model, Performance> analysis) {
        this.model = model;
        this.analysis = analysis;
        this.estimate = analysis.apply(model);
    }

    /** Whether some workload takes a hybrid pool while it holds nothing else. */
    public static boolean applies(Model model) {
        return model.tasks().isEmpty() && !pools(model).isEmpty();
    }

    private static List<String> pools(Model model) {
        return model.workloads().values().stream()
                .flatMap(workload -> workload.work().holding().keySet().stream())
                .distinct()
                .filter(pool ->
                        model.resource(pool).hybrid() && model.resource(pool).servers() <= MOST_HOLDERS)
                .toList();
    }

    /** An overloaded model, or one that the simulator refuses, gets the analytic answer. */
    public static Performance solve(Model model, Function<Model, Performance> analysis, Algorithm simulation) {
        HybridSimulation hybrid = new HybridSimulation(model, analysis);
        if (hybrid.estimate.saturated()
                || Arrays.stream(hybrid.estimate.throughputs()).anyMatch(rate -> rate == 0)) {
            return hybrid.estimate;
        }
        Model admission = hybrid.admission();
        return simulation.refusal(admission).isPresent()
                ? hybrid.estimate
                : hybrid.restore(simulation.solve(admission));
    }

    private Model admission() {
        Model outer = Model.EMPTY.with(ELSEWHERE, Resource.of(Resource.Kind.DELAY));
        for (String name : model.workloads().keySet()) {
            outer = outer.with(name, model.workload(name).withWork(Work.NONE));
        }
        Map<String, Double> elsewhere = new HashMap<>();
        for (String pool : pools(model)) {
            Resource gate = model.resource(pool);
            outer = outer.with(pool, gate.withQueueing(1))
                    .with(pool + ELSEWHERE, Resource.of(Resource.Kind.QUEUE).withSpeedup(speedup(pool)));
            for (String name : takers(pool)) {
                double held = gate.servers()
                        * estimate.resource(pool).shares().getOrDefault(name, 0.0)
                        / estimate.workload(name).throughput();
                elsewhere.merge(name, -held - estimate.workload(name).residenceAt(pool), Double::sum);
                double alone = inside(pool, List.of(name), 1).responseTime();
                Work work = Work.NONE.with(
                        pool + ELSEWHERE, Demand.of(alone).withVariance(alone * alone * variability(name, pool)));
                outer = outer.with(
                        name,
                        outer.workload(name)
                                .withWork(outer.workload(name).work().holding(pool, work)));
            }
        }
        return outer.mapWorkloads((name, workload) -> workload.withDemand(
                ELSEWHERE, Math.max(0, estimate.workload(name).responseTime() + elsewhere.getOrDefault(name, 0.0))));
    }

    private List<String> takers(String pool) {
        return model.workloads().keySet().stream()
                .filter(name -> model.workload(name).work().holding().containsKey(pool))
                .toList();
    }

    private Work held(String workload, String pool) {
        return model.workload(workload).work().holding().getOrDefault(pool, Work.NONE);
    }

    private double variability(String workload, String pool) {
        double[] sums = new double[2];
        held(workload, pool).forEach((resource, demand) -> {
            sums[0] += demand.seconds();
            sums[1] += demand.seconds() > 0 ? demand.seconds() * demand.seconds() * demand.totalVariability() : 0;
        });
        return sums[0] > 0 ? sums[1] / (sums[0] * sums[0]) : 1;
    }

    private List<Double> speedup(String pool) {
        double alone = inside(pool, takers(pool), 1).throughput();
        return IntStream.rangeClosed(1, (int) Math.ceil(model.resource(pool).servers()))
                .mapToObj(holders -> inside(pool, takers(pool), holders).throughput() / alone)
                .toList();
    }

    /** So many holders with the mean work of some takers, beside all that is done outside the pool. */
    private WorkloadResult inside(String pool, List<String> takers, int holders) {
        double flow = takers.stream()
                .mapToDouble(name -> estimate.workload(name).throughput())
                .sum();
        Work mean = takers.stream()
                .map(name -> held(name, pool)
                        .map((resource, demand) -> withItsVariance(demand)
                                .repeated(estimate.workload(name).throughput() / flow)))
                .reduce(Work.NONE, Work::plus);
        Model outside = model.mapWorkloads((name, workload) -> workload.withWork(
                        workload.work().holding(pool, Work.NONE))
                .withIntensity(new Intensity.Open(estimate.workload(name).throughput())));
        return analysis.apply(
                        outside.with(ELSEWHERE, Workload.closed(holders, 0).withWork(mean)))
                .workload(ELSEWHERE);
    }

    /** So that a mix of short and long visits is not taken for one of middling ones. */
    private static Demand withItsVariance(Demand demand) {
        return demand.withVariance(demand.variability() * demand.serviceTime() * demand.serviceTime());
    }

    /** The simulated time outside the pools' own queues is spread over the resources as the estimate spreads it. */
    private Performance restore(Performance simulated) {
        List<String> pools = pools(model);
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        simulated.workloads().forEach((name, result) -> {
            WorkloadResult guess = estimate.workload(name);
            double stretch = (result.responseTime()
                            - pools.stream().mapToDouble(result::residenceAt).sum())
                    / (guess.responseTime()
                            - pools.stream().mapToDouble(guess::residenceAt).sum());
            Map<String, Double> residence = new LinkedHashMap<>(guess.residence());
            residence.replaceAll((at, seconds) -> pools.contains(at) ? result.residenceAt(at) : seconds * stretch);
            workloads.put(
                    name,
                    WorkloadResult.of(result.throughput(), result.responseTime(), residence)
                            .withSampled(Objects.requireNonNull(result.sampled())));
        });
        Map<String, ResourceResult> resources = new LinkedHashMap<>(estimate.resources());
        resources.replaceAll(
                (at, guess) -> pools.contains(at) ? simulated.resource(at) : resource(at, guess, workloads));
        return simulated
                .withResults(workloads, resources)
                .after("flow equivalent", true)
                .after("hybrid", estimate.converged());
    }

    private ResourceResult resource(String at, ResourceResult guess, Map<String, WorkloadResult> workloads) {
        Map<String, Double> shares = new LinkedHashMap<>(guess.shares());
        double utilization = guess.utilization();
        double queue = guess.queueLength();
        for (Map.Entry<String, WorkloadResult> workload : workloads.entrySet()) {
            WorkloadResult before = estimate.workload(workload.getKey());
            WorkloadResult after = workload.getValue();
            double more = guess.shares().getOrDefault(workload.getKey(), 0.0)
                    * (after.throughput() / before.throughput() - 1);
            shares.computeIfPresent(workload.getKey(), (name, share) -> share + more);
            utilization += more;
            queue += after.throughput() * after.residenceAt(at) - before.throughput() * before.residenceAt(at);
        }
        return new ResourceResult(Math.min(1, utilization), Math.max(0, queue), shares);
    }
}
