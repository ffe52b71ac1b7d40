package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.queueing.transform.Transformation;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Gives each priority level its own copy of a queue, in which the levels above are background load (Lazowska et al.
 * 1984, Algorithm 11.1). Accurate when urgent bursts are short beside the others.
 */
public final class ShadowServers implements Transformation {
    private static final double FULLEST = 1 - 1e-9;

    private final Model model;
    /** By queue: the priorities that use it. */
    private final Map<String, int[]> levels = new LinkedHashMap<>();

    public ShadowServers(Model model) {
        this.model = model;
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
        return new double[model.workloads().size()];
    }

    @Override
    public Model apply(double[] throughput) {
        Model shadowed =
                model.mapWorkloads((name, workload) -> workload.withWork(moved(workload.work(), workload.priority())));
        for (Map.Entry<String, int[]> queue : levels.entrySet()) {
            Resource resource = model.resource(queue.getKey());
            for (int level : queue.getValue()) {
                double taken = resource.background();
                int c = 0;
                for (Workload workload : model.workloads().values()) {
                    double load = throughput[c++] * workload.work().secondsAt(queue.getKey());
                    taken += workload.priority() > level ? load / resource.peakRate() : 0;
                }
                shadowed =
                        shadowed.with(shadow(queue.getKey(), level), resource.withBackground(Math.min(taken, FULLEST)));
            }
        }
        return shadowed;
    }

    private Work moved(Work work, int level) {
        Work moved = Work.NONE;
        for (Map.Entry<String, Demand> demand : work.demands().entrySet()) {
            String name = demand.getKey();
            moved = moved.with(
                    levels.containsKey(name) && demand.getValue().seconds() > 0 ? shadow(name, level) : name,
                    demand.getValue());
        }
        for (Map.Entry<String, Work> held : work.holding().entrySet()) {
            moved = moved.holding(held.getKey(), moved(held.getValue(), level));
        }
        return moved;
    }

    private static String shadow(String queue, int level) {
        return queue + "\0" + level;
    }

    @Override
    public double[] update(double[] throughput, Performance simpler) {
        return simpler.throughputs();
    }

    @Override
    public Performance restore(double[] throughput, Performance simpler) {
        Map<String, String> origins = new LinkedHashMap<>();
        levels.forEach((queue, all) -> Arrays.stream(all).forEach(level -> origins.put(shadow(queue, level), queue)));
        Map<String, ResourceResult> resources = new LinkedHashMap<>(simpler.resources());
        origins.forEach((shadow, queue) ->
                resources.put(queue, joined(Objects.requireNonNull(resources.get(queue)), simpler.resource(shadow))));
        resources.keySet().removeAll(origins.keySet());
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        simpler.workloads().forEach((name, result) -> {
            Map<String, Double> residence = new LinkedHashMap<>();
            result.residence().forEach((at, seconds) -> residence.put(origins.getOrDefault(at, at), seconds));
            workloads.put(name, WorkloadResult.of(result.throughput(), result.responseTime(), residence));
        });
        return simpler.withResults(workloads, resources);
    }

    private static ResourceResult joined(ResourceResult queue, ResourceResult shadow) {
        Map<String, Double> shares = new LinkedHashMap<>(queue.shares());
        shares.putAll(shadow.shares());
        double added =
                shadow.shares().values().stream().mapToDouble(share -> share).sum();
        return ResourceResult.of(
                Math.min(1, queue.utilization() + added), queue.queueLength() + shadow.queueLength(), shares);
    }
}
