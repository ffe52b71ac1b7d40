package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.HashKeyedCache;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.window.batch.SystemSignals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the routes of a series under one config, and remembers them. Thread-safe. */
final class SeriesRouter {
    private static final long MAX_CACHE_WEIGHT =
            Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);
    private static final int ROUTE_WEIGHT = 72;
    private static final SeriesRoute[] NO_ROUTES = {};

    record SelectorUse(
            DestinationSystem destination, SystemSignals.BoundSignal boundSignal, Selector selector, boolean divisor) {}

    /** A selector is filed under its metric and the equality that fewest others share, so a series meets few that it does not match. */
    private record SelectorIndexKey(String metric, String label, String value) {}

    private final Config config;
    private final Map<String, DestinationSystem> destinations = new LinkedHashMap<>();
    private final Map<SelectorIndexKey, List<SelectorUse>> selectorIndex = new HashMap<>();
    private final Set<String> metrics = new HashSet<>();
    private final HashKeyedCache<SeriesRoute[]> cache = new HashKeyedCache<>(MAX_CACHE_WEIGHT);

    /** Systems that have not changed since {@code earlier} are taken over from it. */
    SeriesRouter(Config config, boolean discovered, @Nullable SeriesRouter earlier) {
        this.config = config;
        List<SelectorUse> uses = new ArrayList<>();
        config.systems().forEach((name, system) -> {
            DestinationSystem known = earlier == null ? null : earlier.destinations.get(name);
            boolean unchanged = known != null && known.systemSignals().config().equals(system);
            DestinationSystem destination = known != null && unchanged
                    ? known
                    : new DestinationSystem(new SystemSignals(name, system, discovered));
            destinations.put(name, destination);
            for (SystemSignals.BoundSignal boundSignal :
                    destination.systemSignals().boundSignals()) {
                boundSignal
                        .signal()
                        .series()
                        .forEach(selector -> uses.add(new SelectorUse(destination, boundSignal, selector, false)));
                boundSignal
                        .signal()
                        .over()
                        .forEach(selector -> uses.add(new SelectorUse(destination, boundSignal, selector, true)));
            }
        });
        index(uses);
    }

    private void index(List<SelectorUse> uses) {
        Map<SelectorIndexKey, Integer> sharers = new HashMap<>();
        uses.forEach(use -> equalities(use.selector()).forEach(key -> sharers.merge(key, 1, Integer::sum)));
        for (SelectorUse use : uses) {
            SelectorIndexKey indexKey = equalities(use.selector())
                    .min(Comparator.comparingInt(key -> sharers.getOrDefault(key, 0)))
                    .orElse(new SelectorIndexKey(use.selector().name(), "", ""));
            metrics.add(indexKey.metric());
            selectorIndex.computeIfAbsent(indexKey, unused -> new ArrayList<>()).add(use);
        }
    }

    private static Stream<SelectorIndexKey> equalities(Selector selector) {
        return selector.conditions().stream()
                .filter(condition -> condition.isEquality()
                        && !condition.value().isEmpty()
                        && !condition.label().equals(Selector.NAME))
                .map(condition -> new SelectorIndexKey(selector.name(), condition.label(), condition.value()));
    }

    Config config() {
        return config;
    }

    Collection<DestinationSystem> destinations() {
        return destinations.values();
    }

    boolean knows(Series series) {
        return cache.get(series.id()) != null;
    }

    /**
     * The routes of each series. A large cache is slow to reach, and in a loop that does nothing else the processor waits for many of its
     * entries at once.
     *
     * @param onNew is told of a series that is not in the cache
     */
    SeriesRoute[][] routes(List<Series> all, Consumer<Series> onNew) {
        SeriesRoute[][] routes = new SeriesRoute[all.size()][];
        for (int i = 0; i < routes.length; i++) {
            routes[i] = routes(all.get(i), onNew);
        }
        return routes;
    }

    /** The array is the cache's own, and must not be changed. */
    SeriesRoute[] routes(Series series, Consumer<Series> onNew) {
        SeriesRoute[] routes = cache.get(series.id());
        return routes == null ? findAndRemember(series, onNew) : routes;
    }

    private SeriesRoute[] findAndRemember(Series series, Consumer<Series> onNew) {
        onNew.accept(series);
        SeriesRoute[] routes = candidates(series).stream()
                .filter(use -> use.selector().matches(series::label))
                .map(use -> use.destination().route(use.boundSignal(), use.selector(), use.divisor(), series))
                .toArray(SeriesRoute[]::new);
        int bytes = Arrays.stream(routes)
                .mapToInt(route -> ROUTE_WEIGHT + route.description().length)
                .sum();
        cache.put(series.id(), routes.length == 0 ? NO_ROUTES : routes, bytes);
        return routes;
    }

    /** The selectors that a new series is tried against. */
    List<SelectorUse> candidates(Series series) {
        List<SelectorUse> candidates = new ArrayList<>();
        for (String metric : List.of(series.name(), "")) {
            if (metrics.contains(metric)) {
                candidates.addAll(selectorIndex.getOrDefault(new SelectorIndexKey(metric, "", ""), List.of()));
                series.labels()
                        .forEach((label, value) -> candidates.addAll(
                                selectorIndex.getOrDefault(new SelectorIndexKey(metric, label, value), List.of())));
            }
        }
        return candidates;
    }
}
