package dev.headroom.contracts.config;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A name in which {@code {label}} stands for the label's value, and {@code {one|other}} for the first that a series has. */
public record NameTemplate(String text) {
    public static final NameTemplate NONE = new NameTemplate("");
    private static final Pattern LABEL = Pattern.compile("\\{([A-Za-z_][\\w.|]*)}");
    private static final Pattern ALTERNATIVE = Pattern.compile("\\|+");

    public boolean isPlain() {
        return text.indexOf('{') < 0 || !LABEL.matcher(text).find();
    }

    public List<String> labels() {
        return LABEL.matcher(text).results().flatMap(NameTemplate::alternatives).toList();
    }

    /**
     * The name for a series, or the empty string if it has none of the labels. {@code labels} gives the empty string for
     * one that it lacks.
     */
    public String expand(UnaryOperator<String> labels) {
        if (!isPlain() && labels().stream().map(labels).allMatch(String::isEmpty)) {
            return "";
        }
        return LABEL.matcher(text)
                .replaceAll(label -> Matcher.quoteReplacement(alternatives(label)
                        .map(labels)
                        .filter(value -> !value.isEmpty())
                        .findFirst()
                        .orElse("")))
                .strip();
    }

    private static Stream<String> alternatives(MatchResult label) {
        return ALTERNATIVE.splitAsStream(label.group(1)).map(Selector::canonical);
    }
}
