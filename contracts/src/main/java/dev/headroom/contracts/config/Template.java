package dev.headroom.contracts.config;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A name in which {@code {label}} stands for the label's value. */
public record Template(String text) {
    public static final Template NONE = new Template("");
    private static final Pattern LABEL = Pattern.compile("\\{([A-Za-z_][\\w.]*)}");

    public boolean isPlain() {
        return text.indexOf('{') < 0 || !LABEL.matcher(text).find();
    }

    public List<String> labels() {
        return LABEL.matcher(text)
                .results()
                .map(label -> Selector.canonical(label.group(1)))
                .toList();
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
                .replaceAll(label -> Matcher.quoteReplacement(labels.apply(Selector.canonical(label.group(1)))))
                .strip();
    }
}
