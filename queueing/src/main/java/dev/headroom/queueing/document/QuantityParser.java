package dev.headroom.queueing.document;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.headroom.queueing.api.Internal;
import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers and durations as people write them. */
@Internal
public final class QuantityParser {
    private static final String DIGITS = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,3})?";
    private static final Pattern NUMBER = Pattern.compile("[-+]?" + DIGITS);
    private static final Pattern TERM = Pattern.compile("\\s*(" + DIGITS + ")\\s*(ns|[uµμ]s|ms|sec|s|min|m|h|d|w)");
    private static final int MAX_LENGTH = 400;

    private QuantityParser() {}

    /** A finite decimal number, or empty. */
    public static OptionalDouble number(String text) {
        String digits = text.strip();
        return digits.length() <= MAX_LENGTH && NUMBER.matcher(digits).matches()
                ? finite(NumberInput.parseDouble(digits, true))
                : OptionalDouble.empty();
    }

    /** Seconds from a plain number or from terms such as {@code 300ms} and {@code 1h30m}, or empty. */
    public static OptionalDouble seconds(String text) {
        OptionalDouble plain = number(text);
        String terms = text.strip();
        if (plain.isPresent() || terms.isEmpty() || terms.length() > MAX_LENGTH) {
            return plain;
        }
        BigDecimal total = BigDecimal.ZERO;
        Matcher term = TERM.matcher(terms);
        for (int at = 0; at < terms.length(); at = term.end()) {
            if (!term.region(at, terms.length()).lookingAt()) {
                return OptionalDouble.empty();
            }
            total = total.add(new BigDecimal(term.group(1)).multiply(new BigDecimal(unitSeconds(term.group(2)))));
        }
        return finite(total.doubleValue());
    }

    private static String unitSeconds(String unit) {
        return switch (unit) {
            case "ns" -> "1e-9";
            case "ms" -> "1e-3";
            case "s", "sec" -> "1";
            case "m", "min" -> "60";
            case "h" -> "3600";
            case "d" -> "86400";
            case "w" -> "604800";
            default -> "1e-6";
        };
    }

    private static OptionalDouble finite(double value) {
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
}
