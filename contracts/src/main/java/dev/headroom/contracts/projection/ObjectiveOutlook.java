package dev.headroom.contracts.projection;

import dev.headroom.contracts.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * One bound on one workload's response time.
 *
 * @param statistic {@code mean}, {@code p95} or {@code p99}
 * @param broken whether the last window's measurements prove it broken
 * @param breaksAt the load at which the model breaks it; 0 if it does at any load, null if at none
 */
public record ObjectiveOutlook(
        String workload,
        String statistic,
        double seconds,
        boolean broken,
        @Nullable Estimate breaksAt) {

    /** The subject of a sentence about it. */
    public String title() {
        return "The " + statistic + " objective of " + RoundedNumbers.seconds(seconds) + " for " + workload;
    }

    /** The load at which it breaks, or infinity. */
    public double room() {
        return breaksAt == null ? Double.POSITIVE_INFINITY : breaksAt.value();
    }

    /** The same, but none while the measurements break it. */
    public double roomLeft() {
        return broken ? 0 : room();
    }
}
