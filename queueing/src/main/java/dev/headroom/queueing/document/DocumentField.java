package dev.headroom.queueing.document;

import dev.headroom.queueing.api.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A place in a {@link Document}, which may be empty. A value of the wrong kind is reported to the document, and the
 * fallback is returned, so that reading can go on.
 */
@Internal
public final class DocumentField {
    private final Document document;
    private final @Nullable DocumentField parent;
    private final String name;
    private final @Nullable DocumentNode node;
    private final int line;

    DocumentField(
            Document document,
            @Nullable DocumentField parent,
            String name,
            @Nullable DocumentNode node,
            int parentLine) {
        this.document = document;
        this.parent = parent;
        this.name = name;
        this.node = node instanceof DocumentNode.Scalar scalar && scalar.text() == null ? null : node;
        this.line = node == null ? parentLine : node.line();
    }

    /** The last part of the path: this field's key, or its index in a list. */
    public String name() {
        return name;
    }

    public boolean present() {
        return node != null;
    }

    public boolean isMapping() {
        return node instanceof DocumentNode.Mapping;
    }

    public boolean isList() {
        return node instanceof DocumentNode.Sequence;
    }

    /** Reports a problem here. The text continues the path, as in {@code "needs users or arrivalRate."}. */
    public void problem(String text) {
        String path = path();
        document.report(line, (path.isEmpty() ? "the document" : path) + " " + text);
    }

    private String path() {
        String above = parent == null ? "" : parent.path();
        return above.isEmpty() ? name : above + "." + name;
    }

    public DocumentField required() {
        if (node == null) {
            problem("is missing.");
        }
        return this;
    }

    public DocumentField get(String key) {
        return child(
                key,
                node instanceof DocumentNode.Mapping mapping ? mapping.entries().get(key) : null);
    }

    /** The entries of a mapping whose keys are the user's own names. */
    public List<DocumentField> entries() {
        if (node instanceof DocumentNode.Mapping mapping) {
            List<DocumentField> entries = new ArrayList<>(mapping.entries().size());
            mapping.entries().forEach((key, value) -> entries.add(child(key, value)));
            return entries;
        }
        expected("a mapping of names to values");
        return List.of();
    }

    /** Holds this to be a mapping of the given settings, and reports any other key with its nearest match. */
    public DocumentField settings(String... known) {
        List<String> allowed = Arrays.asList(known);
        for (DocumentField entry : entries()) {
            if (!allowed.contains(entry.name)) {
                entry.problem("is not a setting. " + SpellingSuggestions.hint(entry.name, allowed));
            }
        }
        return this;
    }

    /** Holds {@code version} to be at most the newest that this release reads. An absent one is 1. */
    public int version(int newest) {
        DocumentField version = get("version");
        int value = version.integer(1);
        if (value < 1 || value > newest) {
            version.problem("is " + value + ", but this release reads versions up to " + newest + ".");
        }
        return value;
    }

    /** The items of a list. A single value counts as a list of one. */
    public List<DocumentField> items() {
        if (node instanceof DocumentNode.Sequence list) {
            return IntStream.range(0, list.items().size())
                    .mapToObj(i -> child(Integer.toString(i), list.items().get(i)))
                    .toList();
        }
        return node == null ? List.of() : List.of(this);
    }

    public String text(String fallback) {
        String text = scalar();
        if (text == null) {
            expected("text");
        }
        return text == null ? fallback : text;
    }

    /** Whether this is a plain number, without reporting anything. */
    public boolean isNumber() {
        String text = scalar();
        return text != null && QuantityParser.number(text).isPresent();
    }

    /** A finite number. */
    public double number(double fallback) {
        return number(fallback, value -> true, "a number");
    }

    /** A finite number that passes a test; {@code wanted} describes it, as in "a number above 0". */
    public double number(double fallback, DoublePredicate valid, String wanted) {
        return parsed(QuantityParser::number, fallback, valid, wanted);
    }

    public double nonNegative(double fallback) {
        return number(fallback, value -> value >= 0, "a number, 0 or more");
    }

    public double positive(double fallback) {
        return number(fallback, value -> value > 0, "a number above 0");
    }

    /** A number above 0, or the word {@code infinite}. */
    public double positiveOrInfinite(double fallback) {
        return "infinite".equals(scalar())
                ? Double.POSITIVE_INFINITY
                : number(fallback, value -> value > 0, "a number above 0, or \"infinite\"");
    }

    public int integer(int fallback) {
        return (int) number(fallback, value -> value == (int) value, "a whole number");
    }

    /** A duration of 0 or more, in seconds or with a unit. */
    public double seconds(double fallback) {
        return parsed(QuantityParser::seconds, fallback, value -> value >= 0, "a duration, such as 0.3 or 300ms");
    }

    public boolean flag(boolean fallback) {
        return choice(fallback, List.of(true, false), String::valueOf);
    }

    /** One of an enum's constants, written in lower case with hyphens. */
    public <E extends Enum<E>> E choice(E fallback) {
        return choice(fallback, List.of(fallback.getDeclaringClass().getEnumConstants()), SpellingSuggestions::word);
    }

    public <T> T choice(T fallback, List<T> options, Function<T, String> word) {
        String text = text(word.apply(fallback));
        for (T option : options) {
            if (word.apply(option).equalsIgnoreCase(text.strip())) {
                return option;
            }
        }
        if (node != null) {
            problem("cannot be \"" + text + "\". "
                    + SpellingSuggestions.hint(text, options.stream().map(word).toList()));
        }
        return fallback;
    }

    private double parsed(
            Function<String, OptionalDouble> parser, double fallback, DoublePredicate valid, String wanted) {
        String text = scalar();
        OptionalDouble value = text == null ? OptionalDouble.empty() : parser.apply(text);
        if (value.isPresent() && valid.test(value.getAsDouble())) {
            return value.getAsDouble();
        }
        expected(
                text != null && text.matches("\\d+,\\d.*")
                        ? wanted + ", written with a decimal point and no commas"
                        : wanted);
        return fallback;
    }

    private void expected(String wanted) {
        if (node != null) {
            problem("must be " + wanted + ", not "
                    + (isMapping() ? "a mapping" : isList() ? "a list" : "\"" + scalar() + "\"") + ".");
        }
    }

    private @Nullable String scalar() {
        return node instanceof DocumentNode.Scalar scalar ? scalar.text() : null;
    }

    private DocumentField child(String key, @Nullable DocumentNode value) {
        return new DocumentField(document, this, key, value, line);
    }
}
