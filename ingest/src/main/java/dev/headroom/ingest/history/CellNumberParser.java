package dev.headroom.ingest.history;

import dev.headroom.ingest.decode.NumberParser;
import dev.headroom.ingest.history.HistoryOptions.DecimalMark;
import dev.headroom.queueing.document.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's numbers, however they are spelled. Its decimal mark is learned from a survey of them. */
final class CellNumberParser {
    private static final int ENOUGH_VOTES = 200;
    private static final int MAX_LENGTH = 60;
    private static final Set<String> BLANKS = Set.of(
            "",
            "-",
            "--",
            "–",
            "—",
            "nan",
            "null",
            "nil",
            "none",
            "na",
            "n/a",
            "#n/a",
            "undefined",
            "no data",
            "\\n",
            "inf",
            "+inf",
            "-inf",
            "∞");
    private static final Pattern QUANTITY =
            Pattern.compile("'?([-+−]?)((?:\\d|[.,]\\d)(?:[\\d.,]|[\\h'’_](?=\\d{3}))*+)([eE][-+]?\\d+)?\\h*(\\D*)");
    private static final Pattern MAYBE_GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern WITH_POINT = Pattern.compile("(\\d*|\\d{1,3}(,\\d{2,3})*,\\d{3})(\\.\\d*)?");
    private static final Pattern WITH_COMMA = Pattern.compile("(\\d*|\\d{1,3}(\\.\\d{3})+)(,\\d*)?");

    private final @Nullable DecimalMark given;
    private final Map<List<String>, OptionalDouble> factors = new HashMap<>();
    private int points;
    private int commas;
    private String undecided = "";

    CellNumberParser(@Nullable DecimalMark given) {
        this.given = given;
    }

    static boolean isBlank(String cell) {
        return cell.length() < 10 && BLANKS.contains(cell.toLowerCase(Locale.ROOT));
    }

    static boolean isNumber(String cell) {
        if (isPlain(cell, false) && cell.length() <= MAX_LENGTH) {
            return true;
        }
        Matcher quantity = quantity(cell);
        return quantity != null
                && UnitSuffixes.factor(quantity.group(4), "").isPresent()
                && (WITH_POINT.matcher(digits(quantity)).matches()
                        || WITH_COMMA.matcher(digits(quantity)).matches());
    }

    boolean isSettled() {
        return given != null || points + commas >= ENOUGH_VOTES;
    }

    /** For a cell that has a point or a comma. */
    void survey(String cell) {
        Matcher quantity = quantity(cell);
        if (quantity == null) {
            return;
        }
        String digits = digits(quantity);
        if (quantity.group(3) == null && MAYBE_GROUPED.matcher(digits).matches()) {
            undecided = undecided.isEmpty() ? cell : undecided;
        } else {
            points += WITH_POINT.matcher(digits).matches() ? 1 : 0;
            commas += WITH_COMMA.matcher(digits).matches() ? 1 : 0;
        }
    }

    /** After the survey, a number that could be read both ways. Where commas separate cells, a point is decimal. */
    Optional<String> undecided(char separator) {
        boolean open = given == null
                && points == commas
                && (undecided.contains(",") || (separator == ';' && !undecided.isEmpty()));
        return open ? Optional.of(undecided) : Optional.empty();
    }

    private boolean hasDecimalComma() {
        return given == null ? commas > points : given == DecimalMark.COMMA;
    }

    /** After the survey, a quick way to read most cells. The others need {@link #number}. */
    ShortDecimalReader shortDecimals() {
        return new ShortDecimalReader(hasDecimalComma() ? ',' : '.');
    }

    /** NaN for a blank cell. Throws {@link BadInputException} for text that is no number. */
    double number(String cell, String header) {
        boolean comma = hasDecimalComma();
        if (isPlain(cell, comma)) {
            return NumberParser.parse(comma ? cell.replace(',', '.') : cell);
        }
        if (isBlank(cell)) {
            return Double.NaN;
        }
        Matcher quantity = quantity(cell);
        if (quantity == null
                || !(comma ? WITH_COMMA : WITH_POINT).matcher(digits(quantity)).matches()) {
            throw new BadInputException(
                    "\"" + cell + "\" is not a number with a decimal " + (comma ? "comma" : "point"));
        }
        String digits = comma
                ? digits(quantity).replace(".", "").replace(',', '.')
                : digits(quantity).replace(",", "");
        double value = NumberParser.parse(
                quantity.group(1).replace('−', '-') + digits + Objects.requireNonNullElse(quantity.group(3), ""));
        String unit = quantity.group(4);
        return value
                * factors.computeIfAbsent(List.of(unit, header), key -> UnitSuffixes.factor(unit, header))
                        .orElseThrow(() -> new BadInputException("\"" + cell + "\" has a unit that is not known"));
    }

    private static boolean isPlain(String cell, boolean comma) {
        int marks = 0;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if ((c < '0' || c > '9') && (c != (comma ? ',' : '.') || ++marks > 1)) {
                return false;
            }
        }
        return cell.length() > marks;
    }

    private static @Nullable Matcher quantity(String cell) {
        Matcher quantity = QUANTITY.matcher(cell);
        return cell.length() <= MAX_LENGTH && quantity.matches() ? quantity : null;
    }

    private static String digits(Matcher quantity) {
        return quantity.group(2).replaceAll("[\\h'’_]", "");
    }
}
