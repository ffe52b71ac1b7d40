package dev.headroom.builder.response;

import dev.headroom.builder.model.FittedSystem;
import dev.headroom.builder.policy.Thresholds;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import org.jspecify.annotations.Nullable;

/** Where response times turn upward for clients, who also feel any queue that forms before the service's timer starts. */
public final class ResponseTimeKnee {
    private static final int HALVINGS = 7;
    private static final double AT_REST = 0.05;

    private ResponseTimeKnee() {}

    /** As a share of the capacity; null under users, whose waits are set by their number. */
    public static @Nullable Double share(FittedSystem fit) {
        Model model = fit.with(fit.calibration().feelingEveryQueue()).model(fit.usual());
        double capacity = model.open() ? Solver.capacity(model).loadFactor() : Double.NaN;
        if (!(capacity > 0) || Double.isInfinite(capacity)) {
            return null;
        }
        double slow = Thresholds.KNEE * responseTime(model.atLoad(AT_REST * capacity));
        double low = AT_REST;
        double high = 1;
        for (int step = 0; step < HALVINGS; step++) {
            double middle = (low + high) / 2;
            if (responseTime(model.atLoad(middle * capacity)) < slow) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static double responseTime(Model model) {
        Performance means = Solver.means(model);
        return means.workloads().values().stream()
                .filter(result -> result.throughput() > 0)
                .mapToDouble(result -> result.throughput() * result.responseTime() / means.throughput())
                .sum();
    }
}
