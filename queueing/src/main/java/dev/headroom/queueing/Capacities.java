package dev.headroom.queueing;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds how far a model's throughputs can grow together. */
final class Capacities {
    private Capacities() {}

    /** @param solved the results of at least the closed workloads */
    static Capacity of(Model model, Map<String, WorkloadResult> solved) {
        double[] offered = model.workloads().entrySet().stream()
                .mapToDouble(workload -> workload.getValue().intensity() instanceof Intensity.Open open
                        ? open.arrivalRate()
                        : Objects.requireNonNull(solved.get(workload.getKey())).throughput())
                .toArray();
        List<Capacity.Limit> limits = new Ceilings(model).at(offered);
        if (!model.open() && solved.values().stream().allMatch(result -> Double.isFinite(result.responseTime()))) {
            // What closed workloads already pass is within capacity, whatever an approximation of the limit says.
            limits = limits.stream()
                    .map(limit ->
                            new Capacity.Limit(limit.resource(), Math.max(1, limit.loadFactor()), limit.waitsOn()))
                    .toList();
        }
        if (limits.isEmpty()) {
            return new Capacity(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, limits);
        }
        double factor = limits.get(0).loadFactor();
        return new Capacity(factor * Arrays.stream(offered).sum(), factor, limits);
    }
}
