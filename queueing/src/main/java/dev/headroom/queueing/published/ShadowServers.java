package dev.headroom.queueing.published;

import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.preemption.StallWait;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.queueing.transform.ModelTransformation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Gives each priority level its own copy of a queue, in which the levels above are background load (Lazowska et al.
 * 1984, Algorithm 11.1). Accurate when urgent bursts are short beside the others. The parameters are
 * the throughputs, and then those of any {@link ShadowRefinement}.
 */
public final class ShadowServers implements ModelTransformation {
    /** The step by which a result shows that the shadows were refined. */
    public static final String STALL_WAITS = "stall waits";

    private static final double FULLEST = 1 - 1e-9;

    private final Model model;
    /** By queue: the priorities that get a shadow of it. */
    private final Map<String, int[]> levels = new LinkedHashMap<>();
    /** By queue; empty for the published algorithm. */
    private final Map<String, ShadowRefinement> refinements = new LinkedHashMap<>();

    /** The published algorithm. */
    public ShadowServers(Model model) {
        this(model, false);
    }

    /**
     * The same, with the wait for urgent work that comes in bursts. Priorities above those of all closed workloads stay at
     * the queue itself, where the decomposition sees to them.
     */
    public static ShadowServers withBacklog(Model model) {
        return new ShadowServers(model, true);
    }

    private ShadowServers(Model model, boolean refined) {
        this.model = model;
        model.resources().forEach((name, resource) -> {
            if (resource.scheduling() == Resource.Scheduling.PRIORITY && resource.isQueue()) {
                addQueue(name, refined);
            }
        });
    }

    private void addQueue(String name, boolean refined) {
        List<Workload> visitors = model.workloads().values().stream()
                .filter(workload -> workload.work().secondsAt(name) > 0)
                .toList();
        int[] found = visitors.stream().mapToInt(Workload::priority).distinct().toArray();
        int[] shadowed = Arrays.stream(found)
                .filter(level -> !refined
                        || visitors.stream()
                                .anyMatch(other ->
                                        other.priority() >= level && other.intensity() instanceof Intensity.Closed))
                .toArray();
        if (found.length > 1 && shadowed.length > 0) {
            if (refined) {
                refinements.put(name, new ShadowRefinement(model, name, levels.size(), shadowed));
            }
            levels.put(name, shadowed);
        }
    }

    public boolean needed() {
        return !levels.isEmpty();
    }

    @Override
    public String name() {
        return "shadow servers";
    }

    @Override
    public double[] start() {
        return new double
                [model.workloads().size() * (1 + ShadowRefinement.PARAMETERS_PER_WORKLOAD * refinements.size())];
    }

    @Override
    public Model apply(double[] parameters) {
        Model shadowed = model.mapWorkloads((name, workload) -> workload.withWork(shadowed(name, parameters)));
        for (Map.Entry<String, int[]> entry : levels.entrySet()) {
            String queue = entry.getKey();
            shadowed = shadowed.with(backlogOf(queue), Resource.of(Resource.Kind.DELAY));
            for (int level : entry.getValue()) {
                Resource shadow = Optional.ofNullable(refinements.get(queue))
                        .flatMap(refinement -> refinement.shadow(level, parameters))
                        .orElseGet(() -> withUrgentBackground(queue, level, parameters));
                shadowed = shadowed.with(shadow(queue, level), shadow);
            }
        }
        return shadowed;
    }

    private Resource withUrgentBackground(String queue, int level, double[] throughputs) {
        Resource resource = model.resource(queue);
        double taken = resource.background();
        int c = 0;
        for (Workload workload : model.workloads().values()) {
            double load = throughputs[c++] * workload.work().secondsAt(queue);
            taken += workload.priority() > level ? load / resource.peakRate() : 0;
        }
        return resource.withBackground(Math.min(taken, FULLEST));
    }

    /** A workload waits for the backlog outside its pools, since few of those who find it can be inside. */
    private Work shadowed(String name, double[] parameters) {
        Workload workload = model.workload(name);
        List<Work> parts = new ArrayList<>(List.of(moved(workload.priority(), workload.work())));
        workload.work().forEach((queue, demand) -> {
            ShadowRefinement refinement = refinements.get(queue);
            if (refinement != null && demand.seconds() > 0) {
                parts.add(Work.NONE.with(
                        backlogOf(queue),
                        demand.times(demand.queueing() * refinement.delayPerDemand(name, parameters))));
            }
        });
        return parts.stream().reduce(Work.NONE, Work::plus);
    }

    private Work moved(int priority, Work work) {
        Work moved = Work.NONE;
        for (Map.Entry<String, Demand> entry : work.demands().entrySet()) {
            String name = entry.getKey();
            boolean shadowed = entry.getValue().seconds() > 0
                    && Arrays.stream(levels.getOrDefault(name, new int[0])).anyMatch(level -> level == priority);
            moved = moved.with(shadowed ? shadow(name, priority) : name, entry.getValue());
        }
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            moved = moved.holding(held.getKey(), moved(priority, held.getValue()));
        }
        return moved;
    }

    private static String shadow(String queue, int level) {
        return queue + "\0" + level;
    }

    private static String backlogOf(String queue) {
        return queue + "\0backlog";
    }

    @Override
    public double[] update(double[] parameters, Performance simpler) {
        double[] next = Arrays.copyOf(simpler.throughputs(), parameters.length);
        if (!refinements.isEmpty()) {
            Performance solved = merged(apply(parameters), simpler);
            refinements.values().forEach(refinement -> refinement.update(solved, next));
        }
        return next;
    }

    @Override
    public Performance restore(double[] parameters, Performance simpler) {
        Model shadowed = apply(parameters);
        Performance solved = merged(shadowed, simpler);
        if (refinements.isEmpty()) {
            return solved;
        }
        Map<String, Map<String, StallWait>> waits = new LinkedHashMap<>();
        Performance shown = solved;
        for (Map.Entry<String, ShadowRefinement> queue : refinements.entrySet()) {
            queue.getValue()
                    .stallWaits(solved)
                    .forEach((name, wait) -> waits.computeIfAbsent(name, unused -> new LinkedHashMap<>())
                            .put(backlogOf(queue.getKey()), wait));
            shown = queue.getValue().withStalledPools(shown, parameters);
        }
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(shown.workloads());
        workloads.replaceAll((name, result) -> waits.containsKey(name)
                        || simpler.workload(name).distribution() != null
                ? result.withDistribution(distribution(shadowed, simpler, name, waits.getOrDefault(name, Map.of())))
                : result);
        return shown.withResults(workloads, shown.resources()).after(STALL_WAITS, true);
    }

    /** The time that the shadows alone give, lengthened by the waits that the named delays stand for. */
    private static TimeDistribution distribution(
            Model shadowed, Performance simpler, String name, Map<String, StallWait> byDelay) {
        if (byDelay.isEmpty()) {
            return ResponseTimeDistribution.of(shadowed, simpler, name);
        }
        WorkloadResult result = simpler.workload(name);
        Map<String, Double> residence = new LinkedHashMap<>(result.residence());
        residence.keySet().removeAll(byDelay.keySet());
        Performance without = simpler.withResults(
                Named.with(simpler.workloads(), name, WorkloadResult.of(result.throughput(), residence)),
                simpler.resources());
        StallWait all = StallWait.NONE;
        for (Map.Entry<String, StallWait> wait : byDelay.entrySet()) {
            all = all.plus(wait.getValue().withMean(result.residenceAt(wait.getKey())));
        }
        return all.after(ResponseTimeDistribution.of(shadowed, without, name));
    }

    /** The means, with each queue's shadows and backlog counted as the queue. */
    private Performance merged(Model shadowed, Performance simpler) {
        Map<String, String> origins = new LinkedHashMap<>();
        levels.forEach((queue, all) -> Arrays.stream(all).forEach(level -> origins.put(shadow(queue, level), queue)));
        levels.keySet().forEach(queue -> origins.put(backlogOf(queue), queue));
        Map<String, ResourceResult> resources = new LinkedHashMap<>(simpler.resources());
        origins.forEach((shadow, queue) -> resources.put(
                queue,
                joined(
                        Objects.requireNonNull(resources.get(queue)),
                        simpler.resource(shadow),
                        shadowed.resource(shadow).peakRate()
                                / model.resource(queue).peakRate())));
        resources.keySet().removeAll(origins.keySet());
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        simpler.workloads().forEach((name, result) -> {
            Map<String, Double> residence = new LinkedHashMap<>();
            result.residence()
                    .forEach((at, seconds) -> residence.merge(origins.getOrDefault(at, at), seconds, Double::sum));
            workloads.put(name, WorkloadResult.of(result.throughput(), result.responseTime(), residence));
        });
        return simpler.withResults(workloads, resources);
    }

    /** The shadow's peak rate is the given part of the queue's. */
    private static ResourceResult joined(ResourceResult queue, ResourceResult shadow, double part) {
        Map<String, Double> shares = new LinkedHashMap<>(queue.shares());
        shadow.shares().forEach((name, share) -> shares.put(name, part * share));
        double added = shadow.shares().values().stream()
                .mapToDouble(share -> part * share)
                .sum();
        return new ResourceResult(
                Math.min(1, queue.utilization() + added), queue.queueLength() + shadow.queueLength(), shares);
    }
}
