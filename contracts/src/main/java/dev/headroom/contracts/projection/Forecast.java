package dev.headroom.contracts.projection;

import java.time.Instant;
import java.util.List;
import java.util.Map;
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
 */
public record Forecast(
        String reason,
        @Nullable Moment saturatesAt,
        @Nullable String bottleneck,
        Map<String, Moment> objectives,
        @Nullable Double growthPerWeek,
        List<Peak> days) {

    public static Forecast none(String reason) {
        return new Forecast(reason, null, null, Map.of(), null, List.of());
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
