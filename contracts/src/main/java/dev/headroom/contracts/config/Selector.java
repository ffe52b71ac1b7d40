package dev.headroom.contracts.config;

import dev.headroom.queueing.document.QuantityParser;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A PromQL series selector, or a column's header. Dots and underscores in names count as the same. */
public record Selector(String text, List<LabelMatcher> conditions) {
    public static final String NAME = "__name__";

    public Selector {
        conditions = List.copyOf(conditions);
    }

    /** Text that has not the shape of a selector is a header. Throws {@code BadInputException} for a broken one. */
    public static Selector parse(String text) {
        return new Selector(text.strip(), new SelectorParser(text.strip()).conditions());
    }

    public static String canonical(String name) {
        return name.replace('.', '_');
    }

    /** One spelling for each bucket bound, since {@code le="1"} becomes {@code le="1.0"} between releases. */
    public static String canonicalValue(String label, String value) {
        OptionalDouble bound = label.equals("le") ? QuantityParser.number(value) : OptionalDouble.empty();
        return bound.isPresent() ? Double.toString(bound.getAsDouble()) : value;
    }

    /** A string as PromQL writes it. */
    public static String quote(String value) {
        return '"'
                + value.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }

    /** The one metric that it asks for, or the empty string. */
    public String name() {
        return conditions.stream()
                .filter(condition -> condition.label().equals(NAME) && condition.isEquality())
                .map(LabelMatcher::value)
                .findFirst()
                .orElse("");
    }

    /** This selector, for only the series that have certain values of some labels. */
    public Selector narrowed(Map<String, String> labels) {
        return narrowed(labels, "");
    }

    /** The same, with a further matcher unless that is empty. */
    public Selector narrowed(Map<String, String> labels, String matcher) {
        if (labels.isEmpty() && matcher.isEmpty()) {
            return this;
        }
        boolean bare = name().matches("[A-Za-z_:][\\w:]*");
        Stream<LabelMatcher> added =
                labels.entrySet().stream().map(label -> new LabelMatcher(label.getKey(), "=", label.getValue()));
        Stream<String> kept = Stream.concat(conditions.stream(), added)
                .filter(condition -> !bare || !condition.label().equals(NAME))
                .map(LabelMatcher::toString);
        return parse(Stream.concat(kept, Stream.of(matcher))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(",", (bare ? name() : "") + "{", "}")));
    }

    public boolean mentions(String label) {
        return conditions.stream().anyMatch(condition -> condition.label().equals(label));
    }

    /** {@code labels} gives the empty string for a label that the series lacks. */
    public boolean matches(UnaryOperator<String> labels) {
        for (LabelMatcher condition : conditions) {
            if (!condition.accepts(labels.apply(condition.label()))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return text;
    }
}
