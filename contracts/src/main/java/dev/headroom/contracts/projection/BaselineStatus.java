package dev.headroom.contracts.projection;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.baseline.PendingLoss;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Why a baseline can be trusted, or what it lacks.
 *
 * @param revision 0 while there is no baseline
 * @param peakThroughput the highest throughput among the evidence; answers beyond it are extrapolated
 * @param demands seconds, by workload and then resource
 * @param leftOut by reason, the number of windows that the fit did not use
 */
public record BaselineStatus(
        Assessment.Status status,
        List<String> reasons,
        int revision,
        @Nullable Instant fittedAt,
        int windows,
        double peakThroughput,
        Map<String, Map<String, Estimate>> demands,
        List<Baseline.Check> checks,
        @AddedLater Map<String, Integer> leftOut,
        @AddedLater List<PendingLoss> pendingLosses) {

    public BaselineStatus {
        leftOut = Objects.requireNonNullElse(leftOut, Map.of());
        pendingLosses = Objects.requireNonNullElse(pendingLosses, List.of());
    }

    public static BaselineStatus none(List<String> reasons) {
        return new BaselineStatus(
                Assessment.Status.NONE, reasons, 0, null, 0, 0, Map.of(), List.of(), Map.of(), List.of());
    }
}
