package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A few examples of every metric seen, from which a selector that matches nothing gets its nearest. Thread-safe. */
final class SeriesExamples {
    private static final int EXAMPLES_PER_METRIC = 8;
    private static final long MAX_WEIGHT = 16 << 20;
    private static final int MAX_SHOWN = 300;

    private record Nearest(String name, int among) {}

    private final Map<String, List<Series>> examples = new TreeMap<>();
    private final Map<String, Nearest> nearestNames = new HashMap<>();
    private long weight;

    synchronized void add(Series series) {
        List<Series> known = examples.getOrDefault(series.name(), List.of());
        long room = known.isEmpty() ? MAX_WEIGHT : MAX_WEIGHT / 2;
        boolean newJob =
                known.stream().noneMatch(example -> example.label("job").equals(series.label("job")));
        if (weight < room && known.size() < (newJob ? 2 : 1) * EXAMPLES_PER_METRIC && !known.contains(series)) {
            examples.computeIfAbsent(series.name(), name -> new ArrayList<>()).add(series);
            weight += series.weight();
        }
    }

    /** A sentence that names the nearest series. */
    synchronized String nearest(Selector selector) {
        String wanted = selector.name().isEmpty() ? selector.text() : selector.name();
        return examples.getOrDefault(nearestName(wanted), List.of()).stream()
                .min(Comparator.comparingInt(series -> distance(selector, series)))
                .map(Series::toString)
                .map(text -> "Nearest: " + (text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text))
                .orElse("No samples have arrived.");
    }

    private String nearestName(String wanted) {
        if (examples.containsKey(wanted)) {
            return wanted;
        }
        Nearest known = nearestNames.get(wanted);
        if (known == null || examples.size() > known.among() * 1.02) {
            String best = "";
            int least = Integer.MAX_VALUE;
            for (String name : examples.keySet()) {
                int distance = Math.abs(name.length() - wanted.length()) < least
                        ? SpellingSuggestions.distance(wanted, name)
                        : least;
                if (distance < least) {
                    least = distance;
                    best = name;
                }
            }
            known = new Nearest(best, examples.size());
            nearestNames.put(wanted, known);
        }
        return known.name();
    }

    private static int distance(Selector selector, Series series) {
        return selector.conditions().stream()
                .filter(condition -> !condition.label().equals(Selector.NAME))
                .filter(condition -> !condition.accepts(series.label(condition.label())))
                .mapToInt(condition ->
                        1 + SpellingSuggestions.distance(condition.value(), series.label(condition.label())))
                .sum();
    }
}
