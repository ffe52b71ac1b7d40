package dev.headroom.queueing.solution;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.model.Named;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one workload fares. A time that grows without bound is infinite.
 *
 * @param responseTime mean seconds, without think time
 * @param residence the parts of the response time, by resource; a pool's or lock's part is the wait to get it
 * @param sampled what a simulation adds
 * @param distribution of the response time, where the method knows more of it than the parts tell
 */
public record WorkloadResult(
        double throughput,
        double responseTime,
        Map<String, Double> residence,
        @Nullable Sampled sampled,
        @Internal @Nullable TimeDistribution distribution) {
    @Internal
    public WorkloadResult {
        residence = Named.copy(residence);
    }

    @Internal
    public static WorkloadResult of(double throughput, double responseTime, Map<String, Double> residence) {
        return new WorkloadResult(throughput, responseTime, residence, null, null);
    }

    /** A result whose response time is the sum of its parts. */
    @Internal
    public static WorkloadResult of(double throughput, Map<String, Double> residence) {
        double seconds = 0;
        for (double part : residence.values()) {
            seconds += part;
        }
        return of(throughput, seconds, residence);
    }

    @Internal
    public WorkloadResult withSampled(Sampled value) {
        return new WorkloadResult(throughput, responseTime, residence, value, distribution);
    }

    @Internal
    public WorkloadResult withDistribution(TimeDistribution value) {
        return new WorkloadResult(throughput, responseTime, residence, sampled, value);
    }

    public double residenceAt(String resource) {
        return residence.getOrDefault(resource, 0.0);
    }

    /** Observed percentiles, and the half-widths of the 95% confidence intervals of the two means. */
    public record Sampled(Percentiles percentiles, double throughputMargin, double responseTimeMargin) {
        @Internal
        public Sampled {}
    }
}
