package dev.headroom.contracts.window;

import dev.headroom.contracts.Objective;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One workload in one window.
 *
 * @param responseTime the mean
 * @param buckets cumulative, by rising bound; empty without a histogram
 * @param users present for a closed workload
 * @param backlog present for a workload that waits on a topic
 */
public record WorkloadReading(
        @Nullable Double throughput,
        @Nullable Double responseTime,
        List<Bucket> buckets,
        @Nullable Double users,
        @Nullable Double thinkTime,
        @Nullable Objective objective,
        @Nullable Backlog backlog) {

    /** The messages that arrive each second, and how many wait. */
    public record Backlog(double arrivalRate, double waiting) {}

    public WorkloadReading withMeans(@Nullable Double newThroughput, @Nullable Double newResponseTime) {
        return new WorkloadReading(newThroughput, newResponseTime, buckets, users, thinkTime, objective, backlog);
    }

    /** The share of the window's requests that took at most a finite number of seconds. */
    public record Bucket(double seconds, double share) {}

    public static WorkloadReading open(@Nullable Double throughput, @Nullable Double responseTime) {
        return new WorkloadReading(throughput, responseTime, List.of(), null, null, null, null);
    }
}
