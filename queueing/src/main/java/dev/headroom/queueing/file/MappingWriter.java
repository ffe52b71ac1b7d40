package dev.headroom.queueing.file;

import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A mapping being written, which leaves out what is at its default. */
final class MappingWriter {
    private final Map<String, DocumentNode> entries = new LinkedHashMap<>();

    MappingWriter put(String key, DocumentNode value) {
        entries.put(key, value);
        return this;
    }

    MappingWriter number(String key, double value, double usual) {
        return value == usual ? this : put(key, DocumentNode.of(value));
    }

    MappingWriter numbers(String key, List<Double> values) {
        return values.isEmpty()
                ? this
                : put(
                        key,
                        DocumentNode.of(values.stream()
                                .map(value -> DocumentNode.of(value))
                                .toList()));
    }

    MappingWriter flag(String key, boolean value) {
        return value ? put(key, DocumentNode.of(true)) : this;
    }

    <E extends Enum<E>> MappingWriter choice(String key, E value, E usual) {
        return value == usual ? this : put(key, DocumentNode.of(SpellingSuggestions.word(value)));
    }

    /** A mapping of named parts, if there are any. */
    <T> MappingWriter parts(String key, Map<String, T> parts, Function<T, DocumentNode> write) {
        return parts.isEmpty()
                ? this
                : put(key, new MappingWriter().all(parts, write).node());
    }

    <T> MappingWriter all(Map<String, T> parts, Function<T, DocumentNode> write) {
        parts.forEach((name, part) -> put(name, write.apply(part)));
        return this;
    }

    DocumentNode node() {
        return DocumentNode.of(entries);
    }
}
