package dev.headroom.contracts.baseline;

import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.Map;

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
        List<Check> checks) {

    /** One measure's relative error on held-out windows, against its tolerance. */
    public record Check(String measure, String name, double error, double tolerance) {}
}
