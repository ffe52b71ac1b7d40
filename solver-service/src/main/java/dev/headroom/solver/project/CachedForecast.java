package dev.headroom.solver.project;

import dev.headroom.contracts.Stagger;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.change.ServerCounts;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.forecast.LoadHistory;
import dev.headroom.solver.forecast.SaturationForecaster;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A forecast, kept for some hours or until the baseline has moved.
 *
 * <p>An autoscaler removes servers at night and would add them back, so a count that has risen within the last week is
 * forecast at its highest of that week. One that has only fallen is taken as it is. Where the autoscaler's maximum is
 * known, that counts.
 *
 * @param capacity in requests per second, when the forecast was made
 */
record CachedForecast(@Nullable Forecast forecast, long hour, double capacity, Map<String, Count> counts) {
    static final CachedForecast NONE = new CachedForecast(null, 0, 0, Map.of());

    private static final int HOURS_KEPT = 3;
    private static final int WEEK_HOURS = 7 * 24;
    private static final double SAME_CAPACITY = 0.1;

    /**
     * @param highest the count that can be relied on at the busy hour
     * @param risen the hour in which the count last rose to near its highest; 0 if it never has
     * @param crowdedAt the hour in which its nodes last left it the least; 0 if they never limited it
     */
    record Count(double last, double highest, long risen, long crowdedAt) {
        boolean crowded(long hour) {
            return crowdedAt > 0 && hour - crowdedAt < WEEK_HOURS;
        }

        /** What neighbours leave on a node is least when everyone is busy, so the least of the week is what can be counted on. */
        Count crowdedTo(double servers, boolean bound, long hour) {
            return bound && (!crowded(hour) || servers <= highest)
                    ? new Count(servers, servers, 0, hour)
                    : new Count(servers, Math.min(highest, servers), 0, crowdedAt);
        }

        Count after(double servers, long hour) {
            boolean remembered = hour - risen < WEEK_HOURS;
            if (servers > last && (!remembered || servers >= 0.9 * highest)) {
                return new Count(servers, remembered ? Math.max(highest, servers) : servers, hour, 0);
            }
            return new Count(servers, remembered ? highest : servers, risen, 0);
        }
    }

    CachedForecast after(
            SolvedBaseline solved,
            LoadHistory history,
            List<ResponseTimeBound> bounds,
            Window window,
            boolean changed) {
        long now = history.hour();
        Map<String, Count> next = new LinkedHashMap<>();
        solved.servers()
                .forEach((name, servers) -> next.put(
                        name,
                        counts.getOrDefault(name, new Count(servers, servers, 0, 0))
                                .after(servers, now)));
        window.resources().forEach((name, reading) -> {
            Count earlier = counts.get(name);
            Deployment deployment = reading.deployment();
            if (earlier != null && deployment != null && (deployment.boundByNodes() || earlier.crowded(now))) {
                next.computeIfPresent(
                        name, (same, count) -> earlier.crowdedTo(count.last(), deployment.boundByNodes(), now));
            }
        });
        MaxReplicasCapacity.mostServers(solved.model(), window)
                .forEach((name, most) ->
                        next.computeIfPresent(name, (same, count) -> new Count(count.last(), most, count.risen(), 0)));
        if (!solved.bounded()) {
            return new CachedForecast(forecast, hour, capacity, next);
        }
        double throughput = solved.capacity().throughput();
        boolean moved = Math.abs(throughput / capacity - 1) > SAME_CAPACITY && now > hour;
        if (forecast != null && !changed && !moved && !isDue(now, window) && sameHighest(next)) {
            return new CachedForecast(forecast, hour, capacity, next);
        }
        return new CachedForecast(
                SaturationForecaster.forecast(
                        history, scaled(solved.model(), next), bounds, solved.uncertainty(), window.events()),
                now,
                throughput,
                next);
    }

    /**
     * The history moves on at the turn of an hour, for a whole fleet at once. So that their forecasts do not hold up all answers then, each
     * system has its own moment in the hour, and takes the last window that ends by it.
     */
    private boolean isDue(long now, Window window) {
        long moment = Stagger.within(LoadHistory.SECONDS_AN_HOUR, window.system());
        return now - hour >= HOURS_KEPT
                && window.end().getEpochSecond() + window.seconds()
                        > (hour + HOURS_KEPT) * LoadHistory.SECONDS_AN_HOUR + moment;
    }

    /** A model on the most servers that it can count on. */
    static Model scaled(Model model, Map<String, Count> counts) {
        Map<String, Double> highest = new LinkedHashMap<>();
        counts.forEach((name, count) -> highest.put(name, count.highest()));
        return ServerCounts.with(model, highest);
    }

    private boolean sameHighest(Map<String, Count> next) {
        return next.entrySet().stream()
                .allMatch(e ->
                        Math.abs(counts.getOrDefault(e.getKey(), e.getValue()).highest()
                                                / e.getValue().highest()
                                        - 1)
                                <= SAME_CAPACITY);
    }
}
