package dev.headroom.solver.forecast;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.List;
import java.util.Map;

/**
 * The share of capacity that any loads would take, from the model solved at one mix.
 *
 * <p>By the utilization law each resource's share is a sum over workloads. That is exact for queues, and holds near
 * the solved mix for pools, locks and demands that change with load.
 *
 * @param weights by resource and then workload, the share of the resource that one unit of load takes
 */
record CapacityShare(Model model, Capacity capacity, List<String> resources, double[][] weights) {
    private static final int RESOURCES_WATCHED = 8;

    static CapacityShare of(Model model) {
        Performance means = Solver.means(model);
        Capacity capacity = Solver.capacity(model, means);
        List<Capacity.Limit> limits = capacity.limits().stream()
                .filter(limit ->
                        limit.waitsOn() == null && limit.loadFactor() > 0 && Double.isFinite(limit.loadFactor()))
                .limit(RESOURCES_WATCHED)
                .toList();
        Map<String, Double> loads = WorkloadIntensities.of(model);
        double[][] weights = new double[limits.size()][];
        for (int r = 0; r < weights.length; r++) {
            Map<String, Double> shares =
                    means.resource(limits.get(r).resource()).shares();
            double whole = WorkloadIntensities.total(shares) * limits.get(r).loadFactor();
            weights[r] = loads.entrySet().stream()
                    .mapToDouble(load -> load.getValue() > 0 && whole > 0
                            ? shares.getOrDefault(load.getKey(), 0.0) / (whole * load.getValue())
                            : 0)
                    .toArray();
        }
        return new CapacityShare(
                model, capacity, limits.stream().map(Capacity.Limit::resource).toList(), weights);
    }

    /** @param loads in the order of the model's workloads */
    double share(double[] loads) {
        double most = 0;
        for (double[] resource : weights) {
            double share = 0;
            for (int w = 0; w < loads.length; w++) {
                share += resource[w] * loads[w];
            }
            most = Math.max(most, share);
        }
        return most;
    }
}
