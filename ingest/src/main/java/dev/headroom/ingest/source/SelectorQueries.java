package dev.headroom.ingest.source;

import dev.headroom.contracts.config.Selector;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The few PromQL selectors that fetch all that a config's selectors need, and perhaps more, which the series filter drops. A
 * name also stands for its dotted form, and a histogram's series for the native histogram.
 */
final class SelectorQueries {
    private static final int MAX_QUERIES = 20;

    private SelectorQueries() {}

    static List<String> covering(List<Selector> selectors) {
        Map<String, Set<String>> namesByConditions = new LinkedHashMap<>();
        Set<String> queries = new LinkedHashSet<>();
        for (Selector selector : selectors) {
            if (selector.name().isEmpty()) {
                queries.add(selector.text());
            } else {
                namesByConditions
                        .computeIfAbsent(conditions(selector), unused -> new TreeSet<>())
                        .add(selector.name());
            }
        }
        if (namesByConditions.size() > MAX_QUERIES) {
            queries.add(query(names(selectors), ""));
        } else {
            namesByConditions.forEach((conditions, names) -> queries.add(query(names, conditions)));
        }
        return List.copyOf(queries);
    }

    /** One query for each of a server's metrics that some selector asks for. */
    static List<String> byName(List<Selector> selectors, List<String> metrics) {
        Set<String> wanted = names(selectors);
        return metrics.stream()
                .filter(metric -> wanted.contains(Selector.canonical(metric))
                        || wanted.contains(Selector.canonical(metric) + "_count")
                        || selectors.stream()
                                .anyMatch(selector -> selector.name().isEmpty()
                                        && selector.conditions().stream()
                                                .filter(condition ->
                                                        condition.label().equals(Selector.NAME))
                                                .allMatch(condition -> condition.accepts(Selector.canonical(metric)))))
                .map(metric -> "{__name__=" + Selector.quote(metric) + "}")
                .toList();
    }

    /** Each query under each of some lists of further matchers, which are empty or begin with a comma. */
    static List<String> scoped(List<String> queries, List<String> scopes) {
        return queries.stream()
                .flatMap(query -> scopes.stream()
                        .map(scope -> scope.isEmpty() ? query : query.replaceFirst(",?\\s*}$", "") + scope + "}"))
                .toList();
    }

    static Set<String> names(List<Selector> selectors) {
        return selectors.stream()
                .map(Selector::name)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    static String query(Set<String> names, String conditions) {
        String pattern = names.stream()
                .flatMap(name -> Stream.of(name, name.replaceFirst("_(count|sum|bucket)$", "")))
                .distinct()
                .map(name -> name.replaceAll("[\\\\^$|?*+()\\[\\]{}]", "\\\\$0").replace("_", "[_.]"))
                .collect(Collectors.joining("|"));
        return "{__name__=~" + Selector.quote(pattern) + conditions + "}";
    }

    /** Bounds and dotted labels may be spelled otherwise on the server, so those are left to the series filter. */
    private static String conditions(Selector selector) {
        return selector.conditions().stream()
                .filter(condition -> condition.label().matches("(?!__name__$|le$)\\w+")
                        && selector.text().contains(condition.label()))
                .map(condition -> "," + condition)
                .collect(Collectors.joining());
    }
}
