package dev.headroom.ingest.history;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.SampleGroup;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.Series;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a column under the config's spelling, where its header differs only in letter case or spaces and no other matches. */
final class HeaderAliases {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

    private final Set<String> wanted;

    /** By the loose form of a wanted name, the names that the history has shown for it. */
    private final Map<String, Set<String>> spellings = new HashMap<>();

    /** The wanted names that the history has not yet shown as the config spells them. Only they can need an alias. */
    private final Set<String> unseen;

    private final Set<String> told = new HashSet<>();

    HeaderAliases(List<Selector> selectors) {
        wanted = selectors.stream()
                .map(Selector::name)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
        unseen = new HashSet<>(wanted);
        wanted.forEach(name -> spellings.put(loose(name), new TreeSet<>()));
    }

    private static String loose(String name) {
        return SPACES.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    void apply(SampleGroup group, SampleSink sink) {
        if (unseen.isEmpty()) {
            return;
        }
        Set<String> names = group.series().stream().map(Series::name).collect(Collectors.toSet());
        names.forEach(
                name -> spellings.getOrDefault(loose(name), new HashSet<>()).add(name));
        unseen.removeAll(names);
        Map<String, String> aliases = new HashMap<>();
        for (String name : unseen) {
            Set<String> found = spellings.getOrDefault(loose(name), Set.of());
            String only = found.size() == 1 ? found.iterator().next() : name;
            if (!wanted.contains(only)) {
                aliases.put(only, name);
                if (told.add(name)) {
                    sink.note("The column \"" + only + "\" is read as \"" + name + "\".");
                }
            }
        }
        if (!aliases.isEmpty()) {
            Map<Series, Series> renamed = new HashMap<>();
            group.replaceSeries(series -> {
                String name = aliases.get(series.name());
                return name == null ? series : renamed.computeIfAbsent(series, own -> Series.of(name, own.labels()));
            });
        }
    }
}
