package dev.headroom.solver.plan;

import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.solver.curve.Bound;
import java.util.List;

/**
 * What a plan must achieve.
 *
 * @param maxUtilization how busy any resource may be; 1 asks only that none is saturated
 */
public record Goal(List<Bound> bounds, double maxUtilization) {
    /** Leaves room for bursts and for the doubt in a baseline. */
    public static final double PRUDENT_UTILIZATION = 0.8;

    private static final double ROUNDING = 1e-9;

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
        for (Bound bound : bounds) {
            shortfall += excess(bound.actual(model, means), bound.seconds());
        }
        return shortfall;
    }

    private static double excess(double actual, double limit) {
        return actual <= limit * (1 + ROUNDING) ? 0 : actual / limit - 1;
    }
}
