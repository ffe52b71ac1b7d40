package dev.headroom.ingest.decode;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.headroom.queueing.document.BadInputException;
import java.util.Locale;

/** Numbers as machines write them. */
public final class NumberParser {
    private NumberParser() {}

    /** A decimal number, NaN or an infinity. Throws {@link BadInputException} for anything else. */
    public static double parse(String text) {
        char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
        try {
            if (((last >= '0' && last <= '9') || last == '.') && text.indexOf('x') < 0) {
                return NumberInput.parseDouble(text, true);
            }
        } catch (NumberFormatException e) {
            throw notANumber(text);
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> throw notANumber(text);
        };
    }

    private static BadInputException notANumber(String text) {
        return new BadInputException("\"" + text.substring(0, Math.min(40, text.length())) + "\" is not a number");
    }
}
