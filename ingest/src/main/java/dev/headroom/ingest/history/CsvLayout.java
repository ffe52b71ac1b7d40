package dev.headroom.ingest.history;

import dev.headroom.ingest.time.TimestampParser;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the table is in a CSV file: its separator, its header under any titles, and its column of times.
 *
 * @param firstLine the one on which the first row under the header starts
 * @param clockColumn the time of day where that has a column of its own, or -1
 * @param sample the first rows that have a time
 */
record CsvLayout(
        char separator,
        boolean padded,
        CsvRow header,
        long firstLine,
        int timeColumn,
        int clockColumn,
        List<CsvRow> sample) {
    private static final int HEADER_CANDIDATES = 40;
    private static final int ROWS_TRIED = 12;
    private static final Pattern TIME_NAME = Pattern.compile(
            "(?i)[#_@\\s]*((unix|epoch|event|sample)[ _]?)?(time([ _]?stamp)?|date([ _/]?time)?|ts|t|epoch|elapsed|seconds)([ _(\\[]+(utc|s|ms|ns|sec|seconds|unix|epoch)[)\\]]?)?");
    private static final Pattern CLOCK = Pattern.compile("(?i)\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)?(\\h*[ap]m)?");

    static Optional<CsvLayout> find(String head) {
        CsvLayout best = null;
        for (char separator : ";\t|,".toCharArray()) {
            boolean padded = isPadded(head, separator);
            List<CsvRow> rows = rows(head, separator, padded);
            for (int at = 0; at < Math.min(rows.size() - 1, HEADER_CANDIDATES); at++) {
                CsvLayout table =
                        under(separator, padded, rejoined(rows.get(at), separator), rows.subList(at + 1, rows.size()));
                if (table != null && (best == null || table.isBetterThan(best))) {
                    best = table;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** A later row of the same score is a line of units or a repeat, unless the earlier is as narrow as a title. */
    private boolean isBetterThan(CsvLayout earlier) {
        boolean afterTitle =
                earlier.header.width() == 2 && !earlier.header.cells().equals(header.cells());
        return score() > earlier.score() || (score() == earlier.score() && afterTitle);
    }

    /** Of two rows that could be the header, the one that names more columns is, and then one that names the time. */
    private long score() {
        long named = IntStream.range(0, header.width())
                .filter(column -> !header.cell(column).isEmpty())
                .count();
        return 2 * named + (TIME_NAME.matcher(header.cell(timeColumn)).matches() ? 3 : 0);
    }

    private static boolean isPadded(String head, char separator) {
        return head.contains(separator + " \"") || head.contains(separator + "  \"");
    }

    private static List<CsvRow> rows(String head, char separator, boolean padded) {
        List<CsvRow> rows = new ArrayList<>();
        CsvRow.Source source = CsvRow.read(new StringReader(head), separator, padded);
        try {
            for (CsvRow row = source.next(); row != null; row = source.next()) {
                rows.add(row);
            }
            return rows;
        } catch (IOException notThisSeparator) {
            return rows;
        }
    }

    /** Puts together a selector that was left unquoted, and so was split at the commas between its labels. */
    private static CsvRow rejoined(CsvRow header, char separator) {
        List<String> cells = new ArrayList<>();
        for (String cell : header.cells()) {
            String last = cells.isEmpty() ? "" : cells.get(cells.size() - 1);
            if (last.lastIndexOf('{') > last.lastIndexOf('}') && cell.contains("=")) {
                cells.set(cells.size() - 1, last + separator + cell);
            } else {
                cells.add(cell);
            }
        }
        return new CsvRow(header.line(), cells);
    }

    private static @Nullable CsvLayout under(char separator, boolean padded, CsvRow header, List<CsvRow> rows) {
        List<CsvRow> tried = rows.subList(0, Math.min(rows.size(), ROWS_TRIED));
        int width = header.width();
        if (width < 2
                || IntStream.range(0, width)
                        .mapToObj(header::cell)
                        .anyMatch(cell -> TimestampParser.isWritten(cell) || TimestampParser.isEpoch(cell))
                || IntStream.range(0, width)
                        .mapToObj(header::cell)
                        .allMatch(cell -> CellNumberParser.isBlank(cell) || CellNumberParser.isNumber(cell))) {
            return null;
        }
        IntPredicate named = column -> TIME_NAME.matcher(header.cell(column)).matches();
        int time = column(width, tried, (column, cell) -> named.test(column) && TimestampParser.isWritten(cell));
        time = time >= 0
                ? time
                : column(width, tried, (column, cell) -> named.test(column) && TimestampParser.isEpoch(cell));
        time = time >= 0
                ? time
                : column(
                        width,
                        tried,
                        (column, cell) -> TimestampParser.isWritten(cell) && !TimestampParser.isNumber(cell));
        time = time >= 0
                ? time
                : column(
                        width,
                        tried,
                        (column, cell) -> named.test(column)
                                ? TimestampParser.isNumber(cell)
                                : column == 0 && TimestampParser.isEpoch(cell));
        if (time < 0) {
            return null;
        }
        int found = time;
        List<CsvRow> sample = rows.stream()
                .filter(row -> TimestampParser.isNumber(row.cell(found)) || TimestampParser.isWritten(row.cell(found)))
                .toList();
        int clock = sample.get(0).cell(time).contains(":")
                ? -1
                : column(width, tried, (column, cell) -> CLOCK.matcher(cell).matches());
        return new CsvLayout(
                separator,
                padded,
                header,
                rows.get(0).line(),
                time,
                TimestampParser.isEpoch(sample.get(0).cell(time)) ? -1 : clock,
                sample);
    }

    /** The first column in which most rows pass a test, or -1. */
    private static int column(int width, List<CsvRow> rows, BiPredicate<Integer, String> test) {
        return IntStream.range(0, width)
                .filter(column -> 2
                                * rows.stream()
                                        .filter(row -> test.test(column, row.cell(column)))
                                        .count()
                        >= rows.size())
                .findFirst()
                .orElse(-1);
    }

    /** Those under the header. */
    CsvRow.Source rows(CsvBody.Text text) throws IOException {
        return new CsvBody(text, separator, padded, firstLine);
    }

    String time(CsvRow row) {
        return clockColumn < 0 ? row.cell(timeColumn) : row.cell(timeColumn) + " " + row.cell(clockColumn);
    }

    /** Whether a row under the header is no comment, no line of units and no repeat of the header. */
    boolean isData(CsvRow row) {
        String time = row.cell(timeColumn);
        return !row.cell(0).startsWith("#")
                && (time.isEmpty()
                        ? row.cells().stream().anyMatch(CellNumberParser::isNumber)
                        : !time.equals(header.cell(timeColumn)));
    }
}
