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
 */
public record WorkloadReading(
        @Nullable Double throughput,
        @Nullable Double responseTime,
        List<Bucket> buckets,
        @Nullable Double users,
        @Nullable Double thinkTime,
        @Nullable Objective objective) {

    /** The share of the window's requests that took at most a finite number of seconds. */
    public record Bucket(double seconds, double share) {}

    public static WorkloadReading open(@Nullable Double throughput, @Nullable Double responseTime) {
        return new WorkloadReading(throughput, responseTime, List.of(), null, null, null);
    }
}
