package dev.headroom.contracts.config;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One label matcher of a selector. */
public final class LabelMatcher {
    private final String label;
    private final String operator;
    private final String value;
    private final @Nullable Pattern pattern;

    LabelMatcher(String label, String operator, String value) {
        this.label = Selector.canonical(label);
        this.operator = operator;
        this.pattern = operator.endsWith("~") ? Pattern.compile(value, Pattern.DOTALL) : null;
        if (pattern != null) {
            this.value = value;
        } else {
            this.value =
                    label.equals(Selector.NAME) ? Selector.canonical(value) : Selector.canonicalValue(label, value);
        }
    }

    public String label() {
        return label;
    }

    public String value() {
        return value;
    }

    public boolean isEquality() {
        return operator.equals("=");
    }

    public boolean accepts(String actual) {
        boolean same =
                pattern == null ? value.equals(actual) : pattern.matcher(actual).matches();
        return same != operator.startsWith("!");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LabelMatcher that && toString().equals(that.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    @Override
    public String toString() {
        return label + operator + Selector.quote(value);
    }
}
