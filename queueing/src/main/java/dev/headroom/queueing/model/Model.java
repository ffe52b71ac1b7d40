package dev.headroom.queueing.model;

import java.util.LinkedHashMap;
import java.util.Map;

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
        Map<String, Workload> scaled = new LinkedHashMap<>();
        workloads.forEach(
                (name, w) -> scaled.put(name, w.withIntensity(w.intensity().times(factor))));
        return new Model(resources, scaled, tasks);
    }
}
