package dev.headroom.queueing.solution;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Named;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A model's mean values at its own load.
 *
 * @param method the method that gave them; never {@link Method#AUTO}
 * @param steps the transformations around that method, outermost first
 * @param converged false if an iteration was cut off, so that the figures are rough
 * @param resources in the model's order, followed by its tasks
 */
public record Performance(
        Method method,
        List<String> steps,
        boolean converged,
        Map<String, WorkloadResult> workloads,
        Map<String, ResourceResult> resources) {
    @Internal
    public Performance {
        steps = List.copyOf(steps);
        workloads = Named.copy(workloads);
        resources = Named.copy(resources);
    }

    @Internal
    public static Performance of(
            Method method, Map<String, WorkloadResult> workloads, Map<String, ResourceResult> resources) {
        return new Performance(method, List.of(), true, workloads, resources);
    }

    /** Records a step that was taken around all the others, and whether it settled. */
    @Internal
    public Performance after(String step, boolean settled) {
        List<String> all = new ArrayList<>(steps);
        all.remove(step);
        all.add(0, step);
        return new Performance(method, all, converged && settled, workloads, resources);
    }

    @Internal
    public Performance withMethod(Method value) {
        return new Performance(value, steps, converged, workloads, resources);
    }

    @Internal
    public Performance withConverged(boolean value) {
        return new Performance(method, steps, value, workloads, resources);
    }

    @Internal
    public Performance withResults(Map<String, WorkloadResult> byWorkload, Map<String, ResourceResult> byResource) {
        return new Performance(method, steps, converged, byWorkload, byResource);
    }

    public WorkloadResult workload(String name) {
        return Named.get(workloads, name);
    }

    public ResourceResult resource(String name) {
        return Named.get(resources, name);
    }

    /** Whether requests arrive faster than they can be served. */
    public boolean saturated() {
        return workloads.values().stream().anyMatch(w -> Double.isInfinite(w.responseTime()));
    }

    /** Each workload's throughput, in the model's order. */
    @Internal
    public double[] throughputs() {
        return workloads.values().stream()
                .mapToDouble(WorkloadResult::throughput)
                .toArray();
    }

    /** Completions per second over all workloads. */
    public double throughput() {
        return workloads.values().stream()
                .mapToDouble(WorkloadResult::throughput)
                .sum();
    }
}
