package dev.headroom.contracts.projection;

import dev.headroom.contracts.AddedLater;
import dev.headroom.contracts.Estimate;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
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
 * @param probability for the same keys, the chance that load exceeds capacity
 * @param capacity the throughput that the peaks are held against, at the busy hour's mix; null if nothing fills
 * @param burstFactor how many times a busy hour's mean its busiest window brings
 * @param events those that the user has announced for the next year, soonest first
 */
public record Forecast(
        String reason,
        @Nullable Moment saturatesAt,
        @Nullable String bottleneck,
        Map<String, Moment> objectives,
        @Nullable Double growthPerWeek,
        List<Peak> days,
        @AddedLater Map<String, Estimate> peak,
        @AddedLater Map<String, Double> probability,
        @AddedLater @Nullable Double capacity,
        @AddedLater @Nullable Double burstFactor,
        @AddedLater List<Event> events) {

    public Forecast {
        peak = Objects.requireNonNullElse(peak, Map.of());
        probability = Objects.requireNonNullElse(probability, Map.of());
        events = Objects.requireNonNullElse(events, List.of());
    }

    public static Forecast none(String reason) {
        return ofTrend(reason, null, null, Map.of(), null, List.of());
    }

    public static Forecast ofTrend(
            String reason,
            @Nullable Moment saturatesAt,
            @Nullable String bottleneck,
            Map<String, Moment> objectives,
            @Nullable Double growthPerWeek,
            List<Peak> days) {
        return new Forecast(
                reason,
                saturatesAt,
                bottleneck,
                objectives,
                growthPerWeek,
                days,
                Map.of(),
                Map.of(),
                null,
                null,
                List.of());
    }

    public Forecast withPeak(
            Map<String, Estimate> peaks,
            Map<String, Double> probabilities,
            @Nullable Double against,
            double bursts,
            List<Event> announced) {
        return new Forecast(
                reason,
                saturatesAt,
                bottleneck,
                objectives,
                growthPerWeek,
                days,
                peaks,
                probabilities,
                against,
                bursts,
                announced);
    }

    /**
     * What an announced event will ask of the system.
     *
     * @param peak the throughput of its busiest hour
     * @param capacity at the event's own mix; null if nothing fills
     * @param probability the chance that load exceeds that capacity
     * @param survived whether that chance is under a tenth
     * @param add by resource, the servers to add before {@code start}
     */
    public record Event(
            String name,
            Instant start,
            Instant end,
            Estimate peak,
            @Nullable Double capacity,
            @Nullable String bottleneck,
            double probability,
            boolean survived,
            Map<String, Double> add) {

        /** Whether it is survived, and what to add by when. */
        public String sentence() {
            String verdict = survived
                    ? "should be survived"
                    : probability < 0.5 ? "is at risk" : "will probably not be survived";
            String additions = add.entrySet().stream()
                    .map(more -> RoundedNumbers.number(more.getValue()) + " to " + more.getKey())
                    .collect(Collectors.joining(", "));
            String remedy = add.isEmpty()
                    ? " Adding servers does not relieve " + bottleneck + "; plan for this load."
                    : " Before then, add servers: " + additions + ".";
            return "The event \"" + name + "\" on "
                    + start.atOffset(ZoneOffset.UTC).toLocalDate() + " " + verdict + ": it brings "
                    + RoundedNumbers.number(peak.value()) + " requests/s"
                    + (capacity == null
                            ? ""
                            : " against a capacity of " + RoundedNumbers.number(capacity) + " at its mix")
                    + ", and the chance that this exceeds capacity is "
                    + RoundedNumbers.chance(probability) + "." + (survived ? "" : remedy);
        }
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
