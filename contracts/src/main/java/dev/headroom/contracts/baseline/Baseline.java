package dev.headroom.contracts.baseline;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What was learned about a system.
 *
 * @param revision counts from 1, and rises when a candidate replaces the baseline
 * @param model an ordinary model with all calibration in it, at the current load (smoothed over the last windows)
 * @param merged for each workload that stands for several rare ones, their names
 * @param demands seconds, by workload and then resource
 * @param limits for each resource that can fill, the multiple of the model's load at which it would; its interval
 *     includes the doubt that comes from distance to the loads seen
 * @param peakThroughput the highest total throughput among the evidence
 * @param checks the errors on held-out windows
 * @param leftOut by reason, the number of windows that the fit did not use
 */
public record Baseline(
        int revision,
        Instant fittedAt,
        int windows,
        Model model,
        Map<String, List<String>> merged,
        Map<String, Map<String, Estimate>> demands,
        Map<String, Estimate> limits,
        double peakThroughput,
        List<Check> checks,
        @AddedLater Map<String, Integer> leftOut,
        @Nullable Confidence confidence) {

    public Baseline {
        leftOut = Objects.requireNonNullElse(leftOut, Map.of());
    }

    /**
     * What stands behind the capacity.
     *
     * @param demonstrated the highest throughput that was seen served well, at the model's mix and servers
     * @param kneeShare the share of capacity at which clients' response times turn upward; null under users
     * @param doubts the largest sources of doubt, largest first
     * @param remedy what would remove the largest of them; null where that is a heavier load
     * @param saturationSeen whether throughput was seen to stop, so that a heavier load would tell nothing new
     */
    public record Confidence(
            double demonstrated,
            @Nullable Double kneeShare,
            List<String> doubts,
            @Nullable String remedy,
            boolean saturationSeen) {}

    /** One measure's relative error on held-out windows, against its tolerance. */
    public record Check(String measure, String name, double error, double tolerance) {}
}
