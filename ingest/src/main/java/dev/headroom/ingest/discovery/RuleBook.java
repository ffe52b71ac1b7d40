package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The rules in force, each with what it has found. Not thread-safe. */
final class RuleBook {
    private static final int MAX_OWN_HISTOGRAMS = 2_000;

    /** A rule, and its findings by origin. */
    static final class Entry {
        private final Rule rule;
        private final List<Use> uses;
        private final Map<String, Finding> findings = new TreeMap<>();

        private Entry(Rule rule) {
            this.rule = rule;
            this.uses = rule.selectors().stream()
                    .map(selector -> new Use(this, selector))
                    .toList();
        }

        Rule rule() {
            return rule;
        }

        Map<String, Finding> findings() {
            return findings;
        }
    }

    record Use(Entry entry, Selector selector) {}

    private final List<Entry> written;
    private final Map<String, List<Use>> usesByMetric = new HashMap<>();
    private final Map<OwnHistogram, Entry> guessed = new TreeMap<>();

    RuleBook(List<Rule> rules) {
        written = rules.stream().map(Entry::new).toList();
        written.stream()
                .flatMap(entry -> entry.uses.stream())
                .forEach(use -> usesByMetric
                        .computeIfAbsent(use.selector().name(), name -> new ArrayList<>())
                        .add(use));
    }

    /** All that any rule could use. */
    List<Selector> selectors() {
        return Stream.concat(
                        written.stream().flatMap(entry -> entry.rule.selectors().stream()), Stream.of(OwnHistogram.ALL))
                .distinct()
                .toList();
    }

    /** The selectors that ask for a series' metric by name. Its labels may still not fit them. */
    List<Use> naming(Series series) {
        List<Use> known = usesByMetric.get(series.name());
        if (known != null) {
            return known;
        }
        return OwnHistogram.of(series)
                .filter(own -> guessed.containsKey(own) || guessed.size() < MAX_OWN_HISTOGRAMS)
                .map(own -> guessed.computeIfAbsent(own, unused -> new Entry(own.rule())))
                .stream()
                .flatMap(entry -> entry.uses.stream())
                .filter(use -> use.selector().name().equals(series.name()))
                .toList();
    }

    /** The selectors that name no one metric. */
    List<Use> nameless() {
        return usesByMetric.getOrDefault("", List.of());
    }

    /** In the order of the rules. */
    List<Finding> findings() {
        return Stream.concat(written.stream(), guessed.values().stream())
                .flatMap(entry -> entry.findings.values().stream())
                .toList();
    }
}
