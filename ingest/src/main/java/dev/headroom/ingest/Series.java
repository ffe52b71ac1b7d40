package dev.headroom.ingest;

import dev.headroom.contracts.config.LabelMatcher;
import dev.headroom.contracts.config.Selector;
import dev.headroom.queueing.document.BadInputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A metric's name and labels. Dots in names become underscores, and an empty label is no label. */
public final class Series {
    private final String name;
    private final String[] labels;
    private final long id;
    private final int weight;

    private Series(String name, String[] labels) {
        this.name = name;
        this.labels = labels;
        this.id = StableHash.mix(hashWithout(List.of()), name);
        this.weight = weigh(name, labels);
    }

    /** Throws {@link BadInputException} for a series without a name or beyond the {@link IngestLimits}. */
    public static Series of(String name, Map<String, String> labels) {
        if (name.isEmpty()) {
            throw new BadInputException("the series has no name");
        }
        if (labels.size() > IngestLimits.LABELS_PER_SERIES) {
            throw new BadInputException("the series has more than " + IngestLimits.LABELS_PER_SERIES + " labels");
        }
        Map<String, String> sorted = new TreeMap<>();
        labels.forEach((label, value) -> {
            if (!value.isEmpty() && !label.equals(Selector.NAME)) {
                sorted.put(Selector.canonical(bounded(label)), Selector.canonicalValue(label, bounded(value)));
            }
        });
        String[] flat = new String[2 * sorted.size()];
        int at = 0;
        for (Map.Entry<String, String> label : sorted.entrySet()) {
            flat[at++] = label.getKey();
            flat[at++] = label.getValue();
        }
        return new Series(Selector.canonical(bounded(name)), flat);
    }

    /** The series that a column's header stands for: {@code name{label="value"}}, or any other text as a name. */
    public static Series parse(String header) {
        List<LabelMatcher> conditions;
        try {
            conditions = Selector.parse(header).conditions();
        } catch (BadInputException plainText) {
            return of(header.strip(), Map.of());
        }
        Map<String, String> labels = new HashMap<>();
        conditions.forEach(condition -> labels.put(condition.label(), condition.value()));
        return conditions.stream().allMatch(LabelMatcher::isEquality)
                ? of(labels.getOrDefault(Selector.NAME, "value"), labels)
                : of(header.strip(), Map.of());
    }

    private static String bounded(String text) {
        if (text.length() > IngestLimits.LABEL_LENGTH) {
            throw new BadInputException("a name or label is longer than " + IngestLimits.LABEL_LENGTH + " characters");
        }
        return text;
    }

    /** An equal series whose texts are shared with others, for one that is to be kept. */
    public Series interned() {
        return new Series(
                name.intern(), Arrays.stream(labels).map(String::intern).toArray(String[]::new));
    }

    public String name() {
        return name;
    }

    /** A label's value, or the empty string. {@code __name__} gives the name. */
    public String label(String label) {
        for (int i = 0; i < labels.length; i += 2) {
            if (labels[i].equals(label)) {
                return labels[i + 1];
            }
        }
        return label.equals(Selector.NAME) ? name : "";
    }

    /** A copy of the labels, sorted by name. */
    public Map<String, String> labels() {
        Map<String, String> copy = new TreeMap<>();
        for (int i = 0; i < labels.length; i += 2) {
            copy.put(labels[i], labels[i + 1]);
        }
        return copy;
    }

    /** A hash of the name and labels that is the same in every process and release. */
    public long id() {
        return id;
    }

    /** A hash of the other labels, and not of the name. */
    public long hashWithout(List<String> ignored) {
        long hash = StableHash.SEED;
        for (int i = 0; i < labels.length; i += 2) {
            if (!ignored.contains(labels[i])) {
                hash = StableHash.mix(StableHash.mix(hash, labels[i]), labels[i + 1]);
            }
        }
        return hash;
    }

    /** Roughly the bytes of heap that it takes. */
    public int weight() {
        return weight;
    }

    private static int weigh(String name, String[] labels) {
        int bytes = 96 + name.length();
        for (String text : labels) {
            bytes += 48 + text.length();
        }
        return bytes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Series that && name.equals(that.name) && Arrays.equals(labels, that.labels);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    @Override
    public String toString() {
        return labels.length == 0
                ? name
                : labels().entrySet().stream()
                        .map(label -> label.getKey() + "=" + Selector.quote(label.getValue()))
                        .collect(Collectors.joining(",", name + "{", "}"));
    }
}
