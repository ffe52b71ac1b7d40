package dev.headroom.solver.plan;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a plan must achieve.
 *
 * @param maxUtilization how busy any resource may be; 1 asks only that none is saturated
 * @param throughputs the least that closed workloads must get
 */
public record PlanGoal(List<ResponseTimeBound> bounds, double maxUtilization, Map<String, Double> throughputs) {
    /** Leaves room for bursts and for the doubt in a baseline. */
    public static final double PRUDENT_UTILIZATION = 0.8;

    private static final double ROUNDING = 1e-9;
    private static final double THROUGHPUT_KEPT = 0.97;

    public PlanGoal(List<ResponseTimeBound> bounds, double maxUtilization) {
        this(bounds, maxUtilization, Map.of());
    }

    /** Users who wait longer ask less, which lowers utilization. Removing servers must not get by on that. */
    PlanGoal keepingThroughputOf(Model model) {
        Map<String, Double> least = new LinkedHashMap<>();
        if (WorkloadIntensities.anyClosed(model)) {
            Solver.means(model)
                    .workloads()
                    .forEach((name, result) -> least.put(name, THROUGHPUT_KEPT * result.throughput()));
        }
        return new PlanGoal(bounds, maxUtilization, least);
    }

    /** By how much the model misses, summed over all that it misses; 0 if it meets the goal. */
    double shortfall(Model model) {
        Performance means = Solver.means(model);
        if (means.saturated()) {
            return Double.POSITIVE_INFINITY;
        }
        double shortfall = 0;
        for (ResourceResult resource : means.resources().values()) {
            shortfall += excess(resource.utilization(), maxUtilization);
        }
        for (ResponseTimeBound bound : bounds) {
            shortfall += excess(bound.actual(model, means), bound.seconds());
        }
        for (Map.Entry<String, Double> least : throughputs.entrySet()) {
            shortfall += excess(least.getValue(), means.workload(least.getKey()).throughput());
        }
        return shortfall;
    }

    private static double excess(double actual, double limit) {
        return actual <= limit * (1 + ROUNDING) ? 0 : actual / limit - 1;
    }
}
