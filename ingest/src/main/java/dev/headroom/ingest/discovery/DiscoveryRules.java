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
final class DiscoveryRules {
    private static final int MAX_OWN_HISTOGRAMS = 2_000;

    /** A rule, and its matches by origin. */
    static final class Entry {
        private final DiscoveryRule rule;
        private final List<Use> uses;
        private final Map<String, RuleMatch> ruleMatches = new TreeMap<>();

        private Entry(DiscoveryRule rule) {
            this.rule = rule;
            this.uses = rule.selectors().stream()
                    .map(selector -> new Use(this, selector))
                    .toList();
        }

        DiscoveryRule rule() {
            return rule;
        }

        Map<String, RuleMatch> ruleMatches() {
            return ruleMatches;
        }
    }

    record Use(Entry entry, Selector selector) {}

    private final List<Entry> written;
    private final Map<String, List<Use>> usesByMetric = new HashMap<>();
    private final Map<CustomRequestHistogram, Entry> guessed = new TreeMap<>();

    DiscoveryRules(List<DiscoveryRule> rules) {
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
                        written.stream().flatMap(entry -> entry.rule.selectors().stream()),
                        Stream.of(CustomRequestHistogram.ALL))
                .distinct()
                .toList();
    }

    /** The selectors that ask for a series' metric by name. Its labels may still not fit them. */
    List<Use> naming(Series series) {
        List<Use> known = usesByMetric.get(series.name());
        if (known != null) {
            return known;
        }
        return CustomRequestHistogram.of(series)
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
    List<RuleMatch> ruleMatches() {
        return Stream.concat(written.stream(), guessed.values().stream())
                .flatMap(entry -> entry.ruleMatches.values().stream())
                .toList();
    }
}
