package dev.headroom.ingest.time;

import java.time.DateTimeException;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date and time taken apart, before it is known which number is the day.
 *
 * @param numbers the three of the date, as written; year, month and day where {@code settled}
 * @param zone an offset or a name, or the empty string
 */
record DateTimeFields(int[] numbers, boolean settled, boolean dotted, LocalTime clock, String zone) {
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final int MAX_LENGTH = 100;
    private static final Pattern NOISE = Pattern.compile(
            "(?i)\\bm=[-+]\\S+|\\(.*\\)|\\[.*]|\\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\b|\\bat\\b|(?<=\\d)(st|nd|rd|th)\\b|^'");
    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?:[T _-]?(\\d\\d)(\\d\\d)(\\d\\d)?)?(Z|[-+]\\d{4})?");
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(?:(?<=\\d)T|(?<=\\d{4}):|(?<![\\d:]))(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9})\\d*)?)?(?:\\s*([ap])\\.?m\\b\\.?)?"
                    + "\\s*(?:(?:UTC|GMT)?([-+]\\d{1,2}(?::?\\d\\d)?)\\b(?:\\s+(?-i:[A-Z]{2,5})\\b)?|(?-i:(Z|z|utc|[A-Z]{2,4}T|UTC|MSK|[A-Z][a-z]+/[\\w/]+)\\b))?");
    private static final Pattern USUAL = Pattern.compile(
            "(\\d{4})-(\\d\\d)-(\\d\\d)[T ]([01]\\d|2[0-3]):([0-5]\\d):([0-5]\\d)(?:\\.(\\d{1,9}))?(Z|[-+]\\d\\d:\\d\\d|)");
    private static final Pattern SEPARATORS = Pattern.compile("[\\s,./_年月日-]+");

    /** Empty for text that has not the shape of a time. */
    static Optional<DateTimeFields> parse(String written) {
        Matcher usual = USUAL.matcher(written);
        if (!usual.matches()) {
            return parseAnySpelling(written);
        }
        // Most files write RFC 3339, and the general way takes longer than reading the rest of a narrow row.
        int[] date = {
            Integer.parseInt(usual.group(1)), Integer.parseInt(usual.group(2)), Integer.parseInt(usual.group(3))
        };
        LocalTime clock = LocalTime.of(
                Integer.parseInt(usual.group(4)),
                Integer.parseInt(usual.group(5)),
                Integer.parseInt(usual.group(6)),
                nanos(usual.group(7)));
        return Optional.of(new DateTimeFields(date, true, false, clock, usual.group(8)));
    }

    static Optional<DateTimeFields> parseAnySpelling(String written) {
        if (written.length() > MAX_LENGTH) {
            return Optional.empty();
        }
        String text = NOISE.matcher(written.replaceAll("\\h", " ").replace('−', '-'))
                .replaceAll("")
                .strip();
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            text = compact.replaceFirst(
                    compact.group(4) == null
                            ? "$1-$2-$3"
                            : compact.group(6) == null ? "$1-$2-$3 $4:$5$7" : "$1-$2-$3 $4:$5:$6$7");
        }
        Matcher clock = CLOCK.matcher(text);
        try {
            if (!clock.find()) {
                return dated(text, LocalTime.MIDNIGHT, "");
            }
            String zone = Objects.requireNonNullElse(clock.group(6), Objects.requireNonNullElse(clock.group(7), ""));
            return dated(text.substring(0, clock.start()) + " " + text.substring(clock.end()), clock(clock), zone);
        } catch (DateTimeException noSuchHour) {
            return Optional.empty();
        }
    }

    private static LocalTime clock(Matcher clock) {
        int hour = Integer.parseInt(clock.group(1));
        if (clock.group(5) != null) {
            hour = hour % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
        }

        int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
        return LocalTime.of(hour, Integer.parseInt(clock.group(2)), second, nanos(clock.group(4)));
    }

    private static int nanos(@Nullable String fraction) {
        return fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    }

    private static Optional<DateTimeFields> dated(String date, LocalTime clock, String zone) {
        List<String> words =
                SEPARATORS.splitAsStream(date).filter(word -> !word.isEmpty()).toList();
        List<String> digits =
                words.stream().filter(word -> word.matches("\\d{1,2}|\\d{4}")).toList();
        if (words.size() != 3 || digits.size() < 2) {
            return Optional.empty();
        }
        int[] numbers = digits.stream().mapToInt(Integer::parseInt).toArray();
        boolean yearFirst = digits.get(0).length() == 4;
        if (digits.size() == 3) {
            return Optional.of(new DateTimeFields(numbers, yearFirst, date.contains("."), clock, zone));
        }
        String name = words.stream()
                .filter(word -> !digits.contains(word))
                .findFirst()
                .orElseThrow()
                .toLowerCase(Locale.ROOT);
        int month = 1 + MONTHS.indexOf(name.substring(0, Math.min(3, name.length())));
        int[] ordered = {numbers[yearFirst ? 0 : 1], month, numbers[yearFirst ? 1 : 0]};
        return month == 0 ? Optional.empty() : Optional.of(new DateTimeFields(ordered, true, false, clock, zone));
    }
}
