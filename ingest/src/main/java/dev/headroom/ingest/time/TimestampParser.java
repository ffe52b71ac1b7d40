package dev.headroom.ingest.time;

import dev.headroom.queueing.document.BadInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's times, however they are spelled. What a single time cannot settle is learned from a survey of all. */
public final class TimestampParser {
    private static final double DAYS_FROM_1900 = 25_569;
    private static final double SMALLEST_EPOCH = 1e8;
    private static final Pattern NUMBER =
            Pattern.compile("\\d+([.,]\\d*)?([eE]\\+?\\d\\d?)?|\\d{1,3}([,. ']\\d{3}){3,}");
    private static final Pattern COMPACT = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d(\\d{4}|\\d{6})?");

    private static final Pattern GROUPED = Pattern.compile("\\d+\\D\\d+\\D.*\\D\\d{3}");
    private static final Set<String> UTC = Set.of("Z", "UTC", "GMT");
    private static final Pattern ONE_DIGIT_HOUR = Pattern.compile("^([-+])(\\d:?\\d\\d)$");

    /** Only abbreviations that mean one thing: IST, CST and BST do not. */
    private static final Map<String, Integer> HOURS_EAST = Map.ofEntries(
            Map.entry("WET", 0),
            Map.entry("WEST", 1),
            Map.entry("CET", 1),
            Map.entry("CEST", 2),
            Map.entry("EET", 2),
            Map.entry("EEST", 3),
            Map.entry("MSK", 3),
            Map.entry("JST", 9),
            Map.entry("KST", 9),
            Map.entry("AEST", 10),
            Map.entry("AEDT", 11),
            Map.entry("EST", -5),
            Map.entry("EDT", -4),
            Map.entry("CDT", -5),
            Map.entry("MST", -7),
            Map.entry("MDT", -6),
            Map.entry("PST", -8),
            Map.entry("PDT", -7));

    private final @Nullable ZoneId givenZone;
    private @Nullable DateOrder order;
    private String undecided = "";
    private double smallestNumber = Double.POSITIVE_INFINITY;
    private boolean zoneAssumed;
    private String lastText = "";
    private long lastMillis = Long.MIN_VALUE;

    /** Either may be null: the order is then learned, and times that name no zone are in UTC. */
    public TimestampParser(@Nullable DateOrder order, @Nullable ZoneId zone) {
        this.order = order;
        this.givenZone = zone;
    }

    /** Milliseconds from a time since the epoch in seconds, milli-, micro- or nanoseconds, told apart by size. */
    public static long epochMillis(double time) {
        if (!Double.isFinite(time)) {
            throw new BadInputException(time + " is not a time");
        }
        double size = Math.abs(time);
        return Math.round(size >= 1e17 ? time / 1e6 : size >= 1e14 ? time / 1e3 : size >= 1e11 ? time : time * 1e3);
    }

    public static boolean isWritten(String text) {
        return DateTimeFields.parse(text).isPresent();
    }

    public static boolean isNumber(String text) {
        return text.length() < 40
                && text.indexOf(':') < 0
                && NUMBER.matcher(text).matches();
    }

    public static boolean isEpoch(String text) {
        return isNumber(text) && number(text) >= 5 * SMALLEST_EPOCH;
    }

    /** Learns from a time, and says whether it changed how times are read. */
    public boolean survey(String text) {
        if (isNumber(text)) {
            boolean wasSerial = isSerial();
            smallestNumber = Math.min(smallestNumber, number(text));
            return wasSerial != isSerial();
        }
        DateTimeFields time = order == null ? DateTimeFields.parse(text).orElse(null) : null;
        if (time == null || time.settled()) {
            return false;
        }
        int[] numbers = time.numbers();
        order = numbers[0] > 12 || time.dotted() ? DateOrder.DMY : numbers[1] > 12 ? DateOrder.MDY : null;
        undecided = undecided.isEmpty() && numbers[0] != numbers[1] ? text : undecided;
        return order != null;
    }

    /** After the survey, a time whose day and month could not be told apart. */
    public Optional<String> undecided() {
        return order == null && !undecided.isEmpty() ? Optional.of(undecided) : Optional.empty();
    }

    public boolean zoneAssumed() {
        return zoneAssumed;
    }

    /** Forgets the last time, for a new pass through the file. */
    public void rewind() {
        lastText = "";
        lastMillis = Long.MIN_VALUE;
    }

    /** Throws {@link BadInputException} for text that is no time. */
    public long millis(String text) {
        if (text.isEmpty() || !text.equals(lastText)) {
            try {
                lastMillis = isNumber(text) && !COMPACT.matcher(text).matches() ? counted(number(text)) : written(text);
                lastText = text;
            } catch (DateTimeException | ArithmeticException e) {
                throw new BadInputException("\"" + text + "\" is not a time");
            }
        }
        return lastMillis;
    }

    private static double number(String text) {
        return Double.parseDouble(
                GROUPED.matcher(text).matches() ? text.replaceAll("\\D", "") : text.replace(',', '.'));
    }

    /** A spreadsheet counts days from 1900; the years 1995 to 2060 are taken to be such. */
    private boolean isSerial() {
        return smallestNumber > 34_700 && smallestNumber < 58_500;
    }

    /** Numbers too small for the epoch are seconds since the start of a recording. */
    private long counted(double number) {
        if (!isSerial()) {
            return epochMillis(number);
        }
        return local(
                LocalDateTime.ofEpochSecond(Math.round((number - DAYS_FROM_1900) * 86_400), 0, ZoneOffset.UTC), "");
    }

    private long written(String text) {
        DateTimeFields time = DateTimeFields.parse(text).orElseThrow(() -> new DateTimeException(text));
        int[] n = time.numbers();
        LocalDate date = switch (time.settled() ? DateOrder.YMD : Objects.requireNonNullElse(order, DateOrder.MDY)) {
            case YMD -> date(n[0], n[1], n[2]);
            case DMY -> date(n[2], n[1], n[0]);
            case MDY -> date(n[2], n[0], n[1]);
        };
        return local(date.atTime(time.clock()), time.zone());
    }

    private static LocalDate date(int year, int month, int day) {
        return LocalDate.of(year < 100 ? 2000 + year : year, month, day);
    }

    /** The hour that a clock repeats in autumn is the second one once the file has been through the first. */
    private long local(LocalDateTime time, String zone) {
        ZonedDateTime zoned = time.atZone(zone(zone));
        long millis = zoned.toInstant().toEpochMilli();
        return millis < lastMillis
                ? zoned.withLaterOffsetAtOverlap().toInstant().toEpochMilli()
                : millis;
    }

    private ZoneId zone(String zone) {
        String name = zone.toUpperCase(Locale.ROOT);
        if (UTC.contains(name)) {
            return ZoneOffset.UTC;
        }
        if (zone.contains("/")) {
            return ZoneId.of(zone);
        }
        if (name.startsWith("+") || name.startsWith("-")) {
            return ZoneId.of(ONE_DIGIT_HOUR.matcher(name).replaceFirst("$10$2"));
        }
        Integer hours = HOURS_EAST.get(name);
        if (hours != null) {
            return ZoneOffset.ofHours(hours);
        }
        zoneAssumed |= givenZone == null;
        return Objects.requireNonNullElse(givenZone, ZoneOffset.UTC);
    }
}
