package dev.headroom.ingest.history;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Sample;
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

    private final Set<String> told = new HashSet<>();

    HeaderAliases(List<Selector> selectors) {
        wanted = selectors.stream()
                .map(Selector::name)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
        wanted.forEach(name -> spellings.put(loose(name), new TreeSet<>()));
    }

    private static String loose(String name) {
        return SPACES.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    List<Sample> apply(List<Sample> group, SampleSink sink) {
        if (wanted.isEmpty()) {
            return group;
        }
        Set<String> names = new HashSet<>();
        String last = "";
        for (Sample sample : group) {
            if (!sample.series().name().equals(last)) {
                last = sample.series().name();
                names.add(last);
            }
        }
        names.forEach(
                name -> spellings.getOrDefault(loose(name), new HashSet<>()).add(name));
        Map<String, String> aliases = new HashMap<>();
        for (String name : wanted) {
            Set<String> found = spellings.getOrDefault(loose(name), Set.of());
            String only = found.size() == 1 ? found.iterator().next() : name;
            if (!wanted.contains(only)) {
                aliases.put(only, name);
                if (told.add(name)) {
                    sink.note("The column \"" + only + "\" is read as \"" + name + "\".");
                }
            }
        }
        return aliases.isEmpty() ? group : renamed(group, aliases);
    }

    private static List<Sample> renamed(List<Sample> group, Map<String, String> aliases) {
        Map<Series, Series> series = new HashMap<>();
        return group.stream()
                .map(sample -> {
                    String name = aliases.get(sample.series().name());
                    return name == null
                            ? sample
                            : new Sample(
                                    series.computeIfAbsent(sample.series(), own -> Series.of(name, own.labels())),
                                    sample.millis(),
                                    sample.value(),
                                    sample.deltaMillis());
                })
                .toList();
    }
}
