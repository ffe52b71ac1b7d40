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
            if (intensity instanceof Intensity.Closed closed && closed.users() > Source.MOST_IN_FLIGHT) {
                return Optional.of("workload " + name + " has more than " + Source.MOST_IN_FLIGHT + " users");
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
        simulator.plant().clearAccounts();
        model.workloads()
                .keySet()
                .forEach(name -> simulator.source(name).responseTimes().clear());
        List<Interval> batches = new ArrayList<>();
        while (batches.size() < Ratio.BATCHES) {
            batches.add(simulator.runSteps(steps * 9 / 10 / Ratio.BATCHES));
        }
        boolean converged = true;
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        for (String name : model.workloads().keySet()) {
            Function<Interval, Interval.Requests> requests =
                    batch -> Objects.requireNonNull(batch.workloads().get(name));
            long count = batches.stream()
                    .map(requests)
                    .mapToLong(Interval.Requests::count)
                    .sum();
            Ratio time = meanTime(batches, requests);
            Ratio rate = model.workload(name).intensity() instanceof Intensity.Open open
                    ? new Ratio(open.arrivalRate(), 0)
                    : Ratio.of(batches, b -> requests.apply(b).count(), Interval::seconds);
            converged &= count >= FEWEST_REQUESTS && isNarrow(time) && isNarrow(rate) && !grows(batches, requests);
            ResponseTimes times = simulator.source(name).responseTimes();
            Percentiles percentiles = new Percentiles(times.percentile(0.95), times.percentile(0.99));
            workloads.put(
                    name,
                    WorkloadResult.of(rate.value(), time.value(), residence(simulator.plant(), name, time.value()))
                            .withSampled(new WorkloadResult.Sampled(percentiles, rate.margin(), time.margin())));
        }
        Map<String, ResourceResult> resources = new LinkedHashMap<>();
        for (String name : simulator.plant().occupancies.keySet()) {
            resources.put(name, resource(model, simulator.plant(), batches, name));
            converged &= !model.tasks().containsKey(name) || !pilesUp(batches, name);
        }
        return Performance.of(Method.SIMULATION, workloads, resources).withConverged(converged);
    }

    /** Whether requests take twice as long in the last quarter as in the first, as they do under an overload. */
    private static boolean grows(List<Interval> batches, Function<Interval, Interval.Requests> requests) {
        int quarter = batches.size() / 4;
        return meanTime(batches.subList(3 * quarter, batches.size()), requests).value()
                > 2 * meanTime(batches.subList(0, quarter), requests).value();
    }

    /** The same for the queue of a task, which asynchronous calls can overload without slowing any request. */
    private static boolean pilesUp(List<Interval> batches, String task) {
        int quarter = batches.size() / 4;
        ToDoubleFunction<Interval> present =
                batch -> Objects.requireNonNull(batch.resources().get(task)).presentSeconds();
        return Ratio.of(batches.subList(3 * quarter, batches.size()), present, Interval::seconds)
                        .value()
                > 1
                        + 2
                                * Ratio.of(batches.subList(0, quarter), present, Interval::seconds)
                                        .value();
    }

    private static Ratio meanTime(List<Interval> batches, Function<Interval, Interval.Requests> requests) {
        return Ratio.of(
                batches,
                batch -> requests.apply(batch).seconds(),
                batch -> requests.apply(batch).count());
    }

    private static boolean isNarrow(Ratio ratio) {
        return ratio.margin() <= WIDEST_MARGIN * ratio.value();
    }

    private static Map<String, Double> residence(Plant plant, String workload, double responseTime) {
        return apportion(responseTime, plant.occupancies.keySet(), name -> plant.account(workload, name).residence);
    }

    private static ResourceResult resource(Model model, Plant plant, List<Interval> batches, String name) {
        Function<Interval, Interval.Use> use =
                batch -> Objects.requireNonNull(batch.resources().get(name));
        double busy = Ratio.of(batches, b -> use.apply(b).busySeconds(), Interval::seconds)
                .value();
        double present = Ratio.of(batches, b -> use.apply(b).presentSeconds(), Interval::seconds)
                .value();
        Task task = model.tasks().get(name);
        Resource resource = task == null
                ? model.resource(name)
                : Resource.of(Resource.Kind.POOL).withServers(task.threads());
        double utilization = resource.kind() == Resource.Kind.DELAY ? 0 : Math.min(1, busy / resource.servers());
        Map<String, Double> shares = apportion(
                Math.max(0, utilization - resource.background()),
                model.workloads().keySet(),
                workload -> plant.account(workload, name).busy);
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
