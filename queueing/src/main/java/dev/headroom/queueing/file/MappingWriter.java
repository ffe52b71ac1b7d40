package dev.headroom.queueing.file;

import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.document.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A mapping being written, which leaves out what is at its default. */
final class MappingWriter {
    private final Map<String, Node> entries = new LinkedHashMap<>();

    MappingWriter put(String key, Node value) {
        entries.put(key, value);
        return this;
    }

    MappingWriter number(String key, double value, double usual) {
        return value == usual ? this : put(key, Node.of(value));
    }

    MappingWriter numbers(String key, List<Double> values) {
        return values.isEmpty()
                ? this
                : put(key, Node.of(values.stream().map(value -> Node.of(value)).toList()));
    }

    MappingWriter flag(String key, boolean value) {
        return value ? put(key, Node.of(true)) : this;
    }

    <E extends Enum<E>> MappingWriter choice(String key, E value, E usual) {
        return value == usual ? this : put(key, Node.of(Spelling.word(value)));
    }

    /** A mapping of named parts, if there are any. */
    <T> MappingWriter parts(String key, Map<String, T> parts, Function<T, Node> write) {
        return parts.isEmpty()
                ? this
                : put(key, new MappingWriter().all(parts, write).node());
    }

    <T> MappingWriter all(Map<String, T> parts, Function<T, Node> write) {
        parts.forEach((name, part) -> put(name, write.apply(part)));
        return this;
    }

    Node node() {
        return Node.of(entries);
    }
}
