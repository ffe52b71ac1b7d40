package dev.headroom.contracts.projection;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the load is going, and when that starts to hurt.
 *
 * @param reason the forecast in plain words, or why there is none
 * @param saturatesAt the first busy hour that exceeds capacity; null if none is foreseen
 * @param bottleneck what fills at that time
 * @param objectives by workload, the first busy hour that breaks one of its objectives
 * @param growthPerWeek of the total load, as a share of today's
 * @param days the busiest hour of past days and then of days to come
 * @param peak for {@code 7d}, {@code 30d} and {@code 90d}, the highest hourly throughput within that time; empty if it is not known
 * @param probability for the same keys, the chance that it exceeds capacity
 */
public record Forecast(
        String reason,
        @Nullable Moment saturatesAt,
        @Nullable String bottleneck,
        Map<String, Moment> objectives,
        @Nullable Double growthPerWeek,
        List<Peak> days,
        @AddedLater Map<String, Estimate> peak,
        @AddedLater Map<String, Double> probability) {

    public Forecast {
        peak = Objects.requireNonNullElse(peak, Map.of());
        probability = Objects.requireNonNullElse(probability, Map.of());
    }

    public static Forecast none(String reason) {
        return new Forecast(reason, null, null, Map.of(), null, List.of(), Map.of(), Map.of());
    }

    public Forecast withPeak(Map<String, Estimate> peaks, Map<String, Double> probabilities) {
        return new Forecast(reason, saturatesAt, bottleneck, objectives, growthPerWeek, days, peaks, probabilities);
    }

    /** An instant with its 90% interval. A null {@code high} means that it may never come. */
    public record Moment(
            Instant value, Instant low, @Nullable Instant high) {}

    /** A day's busiest hour, as a share of capacity. Days to come have a 90% interval. */
    public record Peak(
            Instant at,
            double share,
            @Nullable Double low,
            @Nullable Double high) {}
}
