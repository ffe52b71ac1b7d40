package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Condition;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the routes of a series under one config, and remembers them. Thread-safe. */
final class Router {
    private static final long MAX_CACHE_WEIGHT =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8);
    private static final int ENTRY_WEIGHT = 72;

    private record Use(Destination destination, Wiring.Slot slot, Selector selector, boolean divisor) {}

    /** A selector is filed under its metric and its last equality, so a series meets few that it does not match. */
    private record Shelf(String metric, String label, String value) {}

    private final Config config;
    private final Map<String, Destination> destinations = new LinkedHashMap<>();
    private final Map<Shelf, List<Use>> shelves = new HashMap<>();
    private final Set<String> metrics = new HashSet<>();
    private final Map<Long, List<Route>> cache = new ConcurrentHashMap<>();
    private final AtomicLong weight = new AtomicLong();

    /** Systems that have not changed since {@code earlier} are taken over from it. */
    Router(Config config, boolean discovered, @Nullable Router earlier) {
        this.config = config;
        config.systems().forEach((name, system) -> {
            Destination known = earlier == null ? null : earlier.destinations.get(name);
            boolean unchanged = known != null && known.wiring().config().equals(system);
            Destination destination =
                    known != null && unchanged ? known : new Destination(new Wiring(name, system, discovered));
            destinations.put(name, destination);
            for (Wiring.Slot slot : destination.wiring().slots()) {
                slot.signal().series().forEach(selector -> shelve(new Use(destination, slot, selector, false)));
                slot.signal().over().forEach(selector -> shelve(new Use(destination, slot, selector, true)));
            }
        });
    }

    private void shelve(Use use) {
        Shelf shelf = new Shelf(use.selector().name(), "", "");
        for (Condition condition : use.selector().conditions()) {
            if (condition.isEquality()
                    && !condition.value().isEmpty()
                    && !condition.label().equals(Selector.NAME)) {
                shelf = new Shelf(shelf.metric(), condition.label(), condition.value());
            }
        }
        metrics.add(shelf.metric());
        shelves.computeIfAbsent(shelf, unused -> new ArrayList<>()).add(use);
    }

    Config config() {
        return config;
    }

    Collection<Destination> destinations() {
        return destinations.values();
    }

    boolean knows(Series series) {
        return cache.containsKey(series.id());
    }

    /** {@code onNew} is told of a series that is not in the cache. */
    List<Route> routes(Series series, Consumer<Series> onNew) {
        List<Route> routes = cache.get(series.id());
        if (routes == null) {
            onNew.accept(series);
            routes = find(series);
            int bytes = ENTRY_WEIGHT
                    + routes.stream()
                            .mapToInt(route -> ENTRY_WEIGHT + route.description().length)
                            .sum();
            if (weight.addAndGet(bytes) > MAX_CACHE_WEIGHT) {
                weight.set(0);
                cache.clear();
            }
            cache.put(series.id(), routes);
        }
        return routes;
    }

    private List<Route> find(Series series) {
        List<Use> candidates = new ArrayList<>();
        for (String metric : List.of(series.name(), "")) {
            if (metrics.contains(metric)) {
                candidates.addAll(shelves.getOrDefault(new Shelf(metric, "", ""), List.of()));
                series.labels()
                        .forEach((label, value) ->
                                candidates.addAll(shelves.getOrDefault(new Shelf(metric, label, value), List.of())));
            }
        }
        return List.copyOf(candidates.stream()
                .filter(use -> use.selector().matches(series::label))
                .map(use -> use.destination().route(use.slot(), use.selector(), use.divisor(), series))
                .toList());
    }
}
