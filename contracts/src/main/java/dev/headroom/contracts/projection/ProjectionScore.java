package dev.headroom.contracts.projection;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What an earlier baseline projected for a load that it had never seen, against what happened when that load came.
 *
 * @param beyond the throughput, as a multiple of the highest that the baseline had seen
 * @param resource the busiest, whose utilization is compared
 */
public record ProjectionScore(
        Instant at,
        int revision,
        double throughput,
        double beyond,
        String resource,
        Outcome utilization,
        @Nullable Outcome responseTime) {

    public record Outcome(double projected, double measured) {
        /** Relative to the measured value; positive where the projection was too high. */
        public double error() {
            return projected / measured - 1;
        }
    }
}
