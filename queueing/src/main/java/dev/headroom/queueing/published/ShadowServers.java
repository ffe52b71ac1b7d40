package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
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

/**
 * Gives each priority level its own copy of a queue, in which the levels above are background load (Lazowska et al.
 * 1984, Algorithm 11.1). Accurate when urgent bursts are short beside the others. The parameters are
 * the throughputs, and then any {@link UrgentWorkWait} by workload and queue.
 */
public final class ShadowServers implements ModelTransformation {
    private static final double FULLEST = 1 - 1e-9;

    private final Model model;
    /** By queue: the priorities that use it. */
    private final Map<String, int[]> levels = new LinkedHashMap<>();

    private final boolean backlog;

    /** The published algorithm. */
    public ShadowServers(Model model) {
        this(model, false);
    }

    /** The same, with the wait for urgent work that is already there. */
    public static ShadowServers withBacklog(Model model) {
        return new ShadowServers(model, true);
    }

    private ShadowServers(Model model, boolean backlog) {
        this.model = model;
        this.backlog = backlog;
        model.resources().forEach((name, resource) -> {
            if (resource.scheduling() == Resource.Scheduling.PRIORITY && resource.isQueue()) {
                int[] found = model.workloads().values().stream()
                        .filter(workload -> workload.work().secondsAt(name) > 0)
                        .mapToInt(Workload::priority)
                        .distinct()
                        .toArray();
                if (found.length > 1) {
                    levels.put(name, found);
                }
            }
        });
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
        return new double[model.workloads().size() * (1 + levels.size())];
    }

    @Override
    public Model apply(double[] parameters) {
        Model shadowed = model.mapWorkloads((name, workload) -> workload.withWork(shadowed(name, parameters)));
        for (Map.Entry<String, int[]> queue : levels.entrySet()) {
            Resource resource = model.resource(queue.getKey());
            shadowed = shadowed.with(backlogOf(queue.getKey()), Resource.of(Resource.Kind.DELAY));
            for (int level : queue.getValue()) {
                double taken = resource.background();
                int c = 0;
                for (Workload workload : model.workloads().values()) {
                    double load = parameters[c++] * workload.work().secondsAt(queue.getKey());
                    taken += workload.priority() > level ? load / resource.peakRate() : 0;
                }
                shadowed =
                        shadowed.with(shadow(queue.getKey(), level), resource.withBackground(Math.min(taken, FULLEST)));
            }
        }
        return shadowed;
    }

    /** An open workload waits for the backlog outside its pools, since few of those who find it can be inside. */
    private Work shadowed(String name, double[] parameters) {
        Workload workload = model.workload(name);
        if (workload.intensity() instanceof Intensity.Closed) {
            return moved(name, workload.work(), parameters);
        }
        List<Work> parts = new ArrayList<>(List.of(moved(name, workload.work(), new double[parameters.length])));
        workload.work().forEach((queue, demand) -> {
            if (levels.containsKey(queue)) {
                parts.add(Work.NONE.with(backlogOf(queue), backlog(name, queue, demand, parameters)));
            }
        });
        return parts.stream().reduce(Work.NONE, Work::plus);
    }

    private Demand backlog(String workload, String queue, Demand demand, double[] parameters) {
        return demand.times(demand.queueing() * parameters[place(workload, queue)]);
    }

    private Work moved(String workload, Work work, double[] parameters) {
        Work moved = Work.NONE;
        for (Map.Entry<String, Demand> entry : work.demands().entrySet()) {
            String name = entry.getKey();
            Demand demand = entry.getValue();
            if (levels.containsKey(name) && demand.seconds() > 0) {
                moved = moved.with(shadow(name, model.workload(workload).priority()), demand)
                        .with(backlogOf(name), backlog(workload, name, demand, parameters));
            } else {
                moved = moved.with(name, demand);
            }
        }
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            moved = moved.holding(held.getKey(), moved(workload, held.getValue(), parameters));
        }
        return moved;
    }

    private int place(String workload, String queue) {
        List<String> workloads = List.copyOf(model.workloads().keySet());
        return workloads.size() * (1 + List.copyOf(levels.keySet()).indexOf(queue)) + workloads.indexOf(workload);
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
        if (backlog) {
            Performance solved = restore(parameters, simpler);
            for (String workload : model.workloads().keySet()) {
                for (String queue : levels.keySet()) {
                    int place = place(workload, queue);
                    next[place] = UrgentWorkWait.perDemand(model, workload, queue, parameters[place], solved);
                }
            }
        }
        return next;
    }

    @Override
    public Performance restore(double[] parameters, Performance simpler) {
        Map<String, String> origins = new LinkedHashMap<>();
        levels.forEach((queue, all) -> Arrays.stream(all).forEach(level -> origins.put(shadow(queue, level), queue)));
        levels.keySet().forEach(queue -> origins.put(backlogOf(queue), queue));
        Map<String, ResourceResult> resources = new LinkedHashMap<>(simpler.resources());
        origins.forEach((shadow, queue) ->
                resources.put(queue, joined(Objects.requireNonNull(resources.get(queue)), simpler.resource(shadow))));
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

    private static ResourceResult joined(ResourceResult queue, ResourceResult shadow) {
        Map<String, Double> shares = new LinkedHashMap<>(queue.shares());
        shares.putAll(shadow.shares());
        double added =
                shadow.shares().values().stream().mapToDouble(share -> share).sum();
        return new ResourceResult(
                Math.min(1, queue.utilization() + added), queue.queueLength() + shadow.queueLength(), shares);
    }
}
