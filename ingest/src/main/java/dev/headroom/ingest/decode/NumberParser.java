package dev.headroom.ingest.decode;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.headroom.queueing.document.BadInputException;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** Numbers as machines write them. */
public final class NumberParser {
    /** So many digits make a whole number that a double holds exactly. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private NumberParser() {}

    /**
     * The value of some text that has only digits, no more than {@value #EXACT_DIGITS}, and at most one decimal mark; otherwise NaN. It is the
     * quotient of two exact doubles, and so is rounded correctly.
     */
    public static double shortDecimal(String text, int from, int to, char mark) {
        long digits = 0;
        int markAt = -1;
        for (int at = from; at < to; at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9') {
                digits = 10 * digits + (next - '0');
            } else if (next == mark && markAt < 0) {
                markAt = at;
            } else {
                return Double.NaN;
            }
        }
        int count = to - from - (markAt < 0 ? 0 : 1);
        return count == 0 || count > EXACT_DIGITS
                ? Double.NaN
                : digits / POWERS_OF_TEN[markAt < 0 ? 0 : to - markAt - 1];
    }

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
