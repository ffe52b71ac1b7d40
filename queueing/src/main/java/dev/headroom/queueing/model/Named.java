package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Immutable maps from names to parts that keep the order in which the parts were written. */
@Internal
public final class Named {
    private Named() {}

    public static <T> Map<String, T> copy(Map<String, T> parts) {
        if (parts instanceof FewNamed) {
            return parts;
        }
        if (parts.size() > FewNamed.MOST) {
            return Collections.unmodifiableMap(new LinkedHashMap<>(parts));
        }
        return parts.isEmpty() ? Map.of() : new FewNamed<>(parts.keySet(), List.copyOf(parts.values()));
    }

    /** A copy that holds its numbers unboxed. */
    public static Map<String, Double> numbers(Map<String, Double> values) {
        return values.isEmpty() || values.size() > FewNamed.MOST
                ? copy(values)
                : new FewNamed<>(values.keySet(), NumberList.copyOf(List.copyOf(values.values())));
    }

    /** Throws {@link IllegalArgumentException} if no part has the name. */
    public static <T> T get(Map<String, T> parts, String name) {
        T part = parts.get(name);
        if (part == null) {
            throw new IllegalArgumentException(
                    "There is no \"" + name + "\". " + SpellingSuggestions.hint(name, parts.keySet()));
        }
        return part;
    }

    public static <T> Map<String, T> with(Map<String, T> parts, String name, T part) {
        Map<String, T> changed = new LinkedHashMap<>(parts);
        changed.put(name, part);
        return Collections.unmodifiableMap(changed);
    }
}
