package dev.headroom.queueing.simulation;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Task;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.queueing.transform.Algorithm;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Solves a model by simulating it for a fixed number of steps, so that its cost and its result are the same every time.
 *
 * <p>The first tenth is a warm-up. The rest is cut into twenty batches, whose spread gives the confidence intervals.
 * The result has converged if every workload completed some hundreds of requests, its response time is not still growing, and its margins are within 25%. Margins that wide come only near saturation, where approximations do no better.
 */
public record Simulation(long seed, long steps) implements Algorithm {
    /** About half a second of computing. */
    public static final Simulation STANDARD = new Simulation(1, 8_000_000);

    private static final double NANOSECONDS_PER_STEP = 60;
    private static final int FEWEST_REQUESTS = 200;
    private static final double WIDEST_MARGIN = 0.25;

    @Override
    public Optional<String> refusal(Model model) {
        if (model.calibrated()) {
            return Optional.of(
                    "its fitted terms (queueing, awaited, overhead, replicas or a quota) describe no mechanism to simulate");
        }
        for (String name : model.workloads().keySet()) {
            Intensity intensity = model.workload(name).intensity();
            if (intensity.equals(intensity.times(0))) {
                return Optional.of("workload " + name + " sends no requests to observe");
            }
            if (intensity instanceof Intensity.Closed closed && closed.users() > RequestGenerator.MOST_IN_FLIGHT) {
                return Optional.of("workload " + name + " has more than " + RequestGenerator.MOST_IN_FLIGHT + " users");
            }
        }
        return Optional.empty();
    }

    @Override
    public double cost(Model model) {
        return steps * NANOSECONDS_PER_STEP;
    }

    @Override
    public Performance solve(Model model) {
        Simulator simulator = Simulator.of(model, seed);
        simulator.runSteps(steps / 10);
        simulator.system().clearAccounts();
        model.workloads()
                .keySet()
                .forEach(name -> simulator.source(name).responseTimes().clear());
        List<SimulatedCounters> batches = new ArrayList<>();
        while (batches.size() < BatchMeansRatio.BATCHES) {
            batches.add(simulator.runSteps(steps * 9 / 10 / BatchMeansRatio.BATCHES));
        }
        boolean converged = true;
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        for (String name : model.workloads().keySet()) {
            Function<SimulatedCounters, SimulatedCounters.Requests> requests =
                    batch -> Objects.requireNonNull(batch.workloads().get(name));
            long count = batches.stream()
                    .map(requests)
                    .mapToLong(SimulatedCounters.Requests::count)
                    .sum();
            BatchMeansRatio time = meanTime(batches, requests);
            BatchMeansRatio rate = model.workload(name).intensity() instanceof Intensity.Open open
                    ? new BatchMeansRatio(open.arrivalRate(), 0)
                    : BatchMeansRatio.of(batches, b -> requests.apply(b).count(), SimulatedCounters::seconds);
            converged &= count >= FEWEST_REQUESTS && isNarrow(time) && isNarrow(rate) && !grows(batches, requests);
            ResponseTimeHistogram times = simulator.source(name).responseTimes();
            Percentiles percentiles = new Percentiles(times.percentile(0.95), times.percentile(0.99));
            workloads.put(
                    name,
                    WorkloadResult.of(rate.value(), time.value(), residence(simulator.system(), name, time.value()))
                            .withSampled(new WorkloadResult.Sampled(percentiles, rate.margin(), time.margin())));
        }
        Map<String, ResourceResult> resources = new LinkedHashMap<>();
        for (String name : simulator.system().occupancies.keySet()) {
            resources.put(name, resource(model, simulator.system(), batches, name));
            converged &= !model.tasks().containsKey(name) || !pilesUp(batches, name);
        }
        return Performance.of(Method.SIMULATION, workloads, resources).withConverged(converged);
    }

    /** Whether requests take twice as long in the last quarter as in the first, as they do under an overload. */
    private static boolean grows(
            List<SimulatedCounters> batches, Function<SimulatedCounters, SimulatedCounters.Requests> requests) {
        int quarter = batches.size() / 4;
        return meanTime(batches.subList(3 * quarter, batches.size()), requests).value()
                > 2 * meanTime(batches.subList(0, quarter), requests).value();
    }

    /** The same for the queue of a task, which asynchronous calls can overload without slowing any request. */
    private static boolean pilesUp(List<SimulatedCounters> batches, String task) {
        int quarter = batches.size() / 4;
        ToDoubleFunction<SimulatedCounters> present =
                batch -> Objects.requireNonNull(batch.resources().get(task)).presentSeconds();
        return BatchMeansRatio.of(batches.subList(3 * quarter, batches.size()), present, SimulatedCounters::seconds)
                        .value()
                > 1
                        + 2
                                * BatchMeansRatio.of(batches.subList(0, quarter), present, SimulatedCounters::seconds)
                                        .value();
    }

    private static BatchMeansRatio meanTime(
            List<SimulatedCounters> batches, Function<SimulatedCounters, SimulatedCounters.Requests> requests) {
        return BatchMeansRatio.of(
                batches,
                batch -> requests.apply(batch).seconds(),
                batch -> requests.apply(batch).count());
    }

    private static boolean isNarrow(BatchMeansRatio ratio) {
        return ratio.margin() <= WIDEST_MARGIN * ratio.value();
    }

    private static Map<String, Double> residence(SimulatedSystem system, String workload, double responseTime) {
        return apportion(responseTime, system.occupancies.keySet(), name -> system.account(workload, name).residence);
    }

    private static ResourceResult resource(
            Model model, SimulatedSystem system, List<SimulatedCounters> batches, String name) {
        Function<SimulatedCounters, SimulatedCounters.Use> use =
                batch -> Objects.requireNonNull(batch.resources().get(name));
        double busy = BatchMeansRatio.of(batches, b -> use.apply(b).busySeconds(), SimulatedCounters::seconds)
                .value();
        double present = BatchMeansRatio.of(batches, b -> use.apply(b).presentSeconds(), SimulatedCounters::seconds)
                .value();
        Task task = model.tasks().get(name);
        Resource resource = task == null
                ? model.resource(name)
                : Resource.of(Resource.Kind.POOL).withServers(task.threads());
        double utilization = resource.kind() == Resource.Kind.DELAY ? 0 : Math.min(1, busy / resource.servers());
        Map<String, Double> shares = apportion(
                Math.max(0, utilization - resource.background()),
                model.workloads().keySet(),
                workload -> system.account(workload, name).busy);
        return new ResourceResult(utilization, present, shares);
    }

    private static Map<String, Double> apportion(double total, Set<String> names, Function<String, Double> weight) {
        double weights = names.stream().mapToDouble(weight::apply).sum();
        Map<String, Double> parts = new LinkedHashMap<>();
        for (String name : names) {
            if (weight.apply(name) > 0) {
                parts.put(name, total * weight.apply(name) / weights);
            }
        }
        return parts;
    }
}
