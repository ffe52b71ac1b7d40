package dev.headroom.ingest.history;

import java.util.stream.DoubleStream;

/**
 * Reads numbers that have only digits, no more than {@value #EXACT_DIGITS}, and at most one decimal mark. Such a number is the quotient of two
 * exact doubles, and so is rounded correctly.
 */
final class ShortDecimalReader {
    /** So many digits make a whole number that a double holds exactly. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private final char mark;
    private int end;

    ShortDecimalReader(char mark) {
        this.mark = mark;
    }

    /**
     * The number that starts at a place in some text, or NaN if it has no digit or too many.
     *
     * @param separator ends the number, even if it is the decimal mark too
     */
    double read(String text, int from, char separator) {
        long digits = 0;
        int markAt = -1;
        int at = from;
        for (; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9') {
                digits = 10 * digits + (next - '0');
            } else if (next != separator && next == mark && markAt < 0) {
                markAt = at;
            } else {
                break;
            }
        }
        end = at;
        int count = at - from - (markAt < 0 ? 0 : 1);
        return count == 0 || count > EXACT_DIGITS
                ? Double.NaN
                : digits / POWERS_OF_TEN[markAt < 0 ? 0 : at - markAt - 1];
    }

    /** Where the last number ended. */
    int end() {
        return end;
    }
}
