package dev.headroom.contracts.projection;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One bound on one workload's response time.
 *
 * @param statistic {@code mean}, {@code p95} or {@code p99}
 * @param broken whether the last window's measurements prove it broken
 * @param breaksAt the load at which the model breaks it; 0 if it does at any load, null if at none
 * @param cautions a sentence for each reason why the solver's times at that load can be far off. Its interval does not allow for them
 */
public record ObjectiveOutlook(
        String workload,
        String statistic,
        double seconds,
        boolean broken,
        @Nullable Estimate breaksAt,
        @AddedLater List<String> cautions) {
    public ObjectiveOutlook {
        cautions = Objects.requireNonNullElse(cautions, List.of());
    }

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
