package dev.headroom.contracts.projection;

import dev.headroom.contracts.Estimate;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as sentences give them: with no more digits than a model can vouch for. */
public final class RoundedNumbers {
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    private RoundedNumbers() {}

    /** Three significant digits. */
    public static String number(double value) {
        return digits(value, 3);
    }

    /** A multiple such as {@code 2.3x}, with a further digit near 1, where it decides between coping and not. */
    public static String times(double factor) {
        return factor(factor) + "x";
    }

    /** A multiple with its interval, such as {@code 2.1 to 2.5}. */
    public static String range(Estimate factor) {
        Double high = factor.high();
        return high == null ? "at least " + factor(factor.low()) : factor(factor.low()) + " to " + factor(high);
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.0f%%", share * 100);
    }

    /** A relative change with its sign, such as {@code +12%}. */
    public static String change(double share) {
        return String.format(Locale.ROOT, "%+d%%", Math.round(share * 100));
    }

    public static String seconds(@Nullable Double seconds) {
        if (seconds == null || !Double.isFinite(seconds)) {
            return "unbounded";
        }
        return seconds < 1 ? number(seconds * 1000) + " ms" : number(seconds) + " s";
    }

    /** A date with its interval, such as {@code 9 Feb 2027 (2 Feb 2027 to 20 Feb 2027)}. */
    public static String dates(Forecast.Moment moment) {
        Instant high = moment.high();
        String low = DAY.format(moment.low());
        return DAY.format(moment.value()) + " ("
                + (high == null ? low + " at the earliest, perhaps not within a year" : low + " to " + DAY.format(high))
                + ")";
    }

    private static String factor(double value) {
        return digits(value, (value > 1 && value < 1.2) || value >= 100 ? 3 : 2);
    }

    private static String digits(double value, int count) {
        if (!Double.isFinite(value)) {
            return "unbounded";
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(count))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A probability, which is never called certain or impossible. */
    public static String chance(double probability) {
        return probability < 0.01 ? "under 1%" : probability > 0.99 ? "over 99%" : percent(probability);
    }
}
