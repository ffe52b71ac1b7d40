package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * A queueing model: resources, the workloads that use them, and the tasks that workloads call. Maps keep their order.
 */
public record Model(Map<String, Resource> resources, Map<String, Workload> workloads, Map<String, Task> tasks) {
    public static final Model EMPTY = new Model(Map.of(), Map.of(), Map.of());

    public Model {
        resources = Named.copy(resources);
        workloads = Named.copy(workloads);
        tasks = Named.copy(tasks);
    }

    public Resource resource(String name) {
        return Named.get(resources, name);
    }

    public Workload workload(String name) {
        return Named.get(workloads, name);
    }

    /** The same model with each workload changed. The function is given the workload's name. */
    public Model mapWorkloads(BiFunction<String, Workload, Workload> change) {
        return new Model(resources, Named.mapped(workloads, change), tasks);
    }

    /** The effects of one kind, by workload. */
    public <E extends Effect> Map<String, E> effects(Class<E> kind) {
        Map<String, E> effects = new LinkedHashMap<>();
        workloads.forEach((name, workload) -> workload.effect(kind).ifPresent(effect -> effects.put(name, effect)));
        return effects;
    }

    /** A name like the wanted one that no resource or task has. */
    @Internal
    public String unusedName(String wanted) {
        return resources.containsKey(wanted) || tasks.containsKey(wanted) ? unusedName(wanted + "'") : wanted;
    }

    public Model without(Class<? extends Effect> kind) {
        return mapWorkloads((name, workload) -> workload.without(kind));
    }

    /** Whether all its workloads are open. */
    public boolean open() {
        for (Workload workload : workloads.values()) {
            if (workload.intensity() instanceof Intensity.Closed) {
                return false;
            }
        }
        return true;
    }

    /** By workload: its arrival rate, or 0 if it is closed. */
    @Internal
    public double[] arrivalRates() {
        double[] rates = new double[workloads.size()];
        int c = 0;
        for (Workload workload : workloads.values()) {
            rates[c++] = workload.intensity() instanceof Intensity.Open open ? open.arrivalRate() : 0;
        }
        return rates;
    }

    /** Whether it has terms fitted to measurements that describe no mechanism, so that it cannot be simulated. */
    public boolean calibrated() {
        List<Demand> demands = new ArrayList<>();
        workloads.values().forEach(w -> w.work().forEach((resource, demand) -> demands.add(demand)));
        return demands.stream().anyMatch(d -> d.queueing() != 1 || d.awaited() != 1)
                || resources.values().stream().anyMatch(Resource::calibrated);
    }

    /** Adds or replaces a resource. */
    public Model with(String name, Resource resource) {
        return new Model(Named.with(resources, name, resource), workloads, tasks);
    }

    /** Adds or replaces a workload. */
    public Model with(String name, Workload workload) {
        return new Model(resources, Named.with(workloads, name, workload), tasks);
    }

    /** Adds or replaces a task. */
    public Model with(String name, Task task) {
        return new Model(resources, workloads, Named.with(tasks, name, task));
    }

    /** The same mix at {@code factor} times the arrival rates and users. */
    public Model atLoad(double factor) {
        return mapWorkloads((name, w) -> w.withIntensity(w.intensity().times(factor)));
    }
}
