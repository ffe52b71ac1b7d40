package dev.headroom.ingest.history;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Rejections;
import dev.headroom.ingest.SampleGroup;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.time.TimestampParser;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table of times and numbers. It is surveyed whole before it is read, to settle what single cells leave open. */
final class CsvFile implements HistoryFormat {
    private final HistoryFile file;
    private final CsvLayout table;
    private final CsvColumns columns;
    private final int[] valueColumns;
    /** Those of the row that is being read. */
    private final double[] values;

    private final TimestampParser times;
    private final CellNumberParser cells;
    private boolean rising;
    private boolean falling;
    private boolean timesRepeat;

    private CsvFile(HistoryFile file, CsvLayout table) {
        this.file = file;
        this.table = table;
        this.columns = new CsvColumns(table);
        this.valueColumns =
                columns.values().stream().mapToInt(Integer::intValue).toArray();
        this.values = new double[valueColumns.length];
        this.times =
                new TimestampParser(file.options().dateOrder(), file.options().zone());
        this.cells = new CellNumberParser(file.options().decimalMark());
    }

    static CsvFile recognise(HistoryFile file, String head, Consumer<String> notes) throws IOException {
        CsvLayout table = CsvLayout.find(head)
                .orElseThrow(() -> file.problem(
                        0,
                        "is in no known format. A CSV file needs a header, and under it a column of times with their dates and at"
                                + " least one of numbers. Its first line is: "
                                + head.strip()
                                        .lines()
                                        .findFirst()
                                        .orElse("")
                                        .replaceAll("(?s)(.{80}).+", "$1...")
                                        .replaceAll("\\p{Cntrl}", " ")));
        CsvFile csv = new CsvFile(file, table);
        csv.survey();
        if (csv.times.zoneAssumed()) {
            notes.accept(
                    file.name() + ": its times name no known zone, so they are read as UTC; --time-zone changes that.");
        }
        return csv;
    }

    private void survey() throws IOException {
        CsvRow.Source rows = table.rows(file::open);
        CsvRow previous = null;
        CsvRow clash = null;
        long previousMillis = 0;
        long count = 0;
        long clashes = 0;
        for (CsvRow row = rows.next(); row != null; row = rows.next()) {
            OptionalLong millis = table.isData(row) ? surveyed(row) : OptionalLong.empty();
            if (millis.isEmpty()) {
                continue;
            }
            if (previous != null) {
                rising |= millis.getAsLong() > previousMillis;
                falling |= millis.getAsLong() < previousMillis;
                if (millis.getAsLong() == previousMillis && !columns.texts(row).equals(columns.texts(previous))) {
                    timesRepeat = true;
                } else if (millis.getAsLong() == previousMillis && contradict(row, previous)) {
                    clash = clash == null ? row : clash;
                    clashes++;
                }
            }
            count++;
            previous = row;
            previousMillis = millis.getAsLong();
        }
        timesRepeat |= rising && falling;
        refuseWhatIsAmbiguous(4 * clashes > count ? clash : null);
    }

    private OptionalLong surveyed(CsvRow row) {
        if (!cells.isSettled()) {
            for (int column : valueColumns) {
                if (row.hasPointOrComma(column)) {
                    cells.survey(row.cell(column));
                }
            }
        }
        // Times read before a change may have been read wrongly, so their order is no longer known.
        falling |= times.survey(table.time(row)) && rising;
        try {
            return OptionalLong.of(times.millis(table.time(row)));
        } catch (BadInputException rejectedWhenRead) {
            return OptionalLong.empty();
        }
    }

    private boolean contradict(CsvRow one, CsvRow other) {
        return columns.values().stream()
                .anyMatch(column -> !CellNumberParser.isBlank(one.cell(column))
                        && !CellNumberParser.isBlank(other.cell(column))
                        && !one.cell(column).equals(other.cell(column)));
    }

    private void refuseWhatIsAmbiguous(@Nullable CsvRow clash) {
        long line = table.sample().get(0).line();
        List<String> problems = new ArrayList<>();
        times.undecided()
                .ifPresent(
                        time -> problems.add(
                                file.place(line) + ": in \"" + time
                                        + "\", day and month cannot be told apart. Say which comes first with --date-order dmy or --date-order mdy."));
        cells.undecided(table.separator())
                .ifPresent(
                        number -> problems.add(
                                file.place(line) + ": \"" + number
                                        + "\" could have a decimal mark or a thousands separator. Name the decimal mark with --decimal point or --decimal comma."));
        if (clash != null) {
            problems.add(
                    file.place(clash.line()) + ": many rows share a time, such as \"" + table.time(clash)
                            + "\", but not their values. Export the times with their seconds and all their digits, or add a column of text that tells the rows apart.");
        }
        if (!problems.isEmpty()) {
            throw new BadInputException(problems);
        }
    }

    @Override
    public boolean isInOrder() {
        return !falling;
    }

    @Override
    public SampleCursor.Rows open(Consumer<Rejection> rejections) throws IOException {
        CsvRow.Source rows = table.rows(file::open);
        times.rewind();
        return to -> {
            CsvRow row = rows.next();
            if (row != null && table.isData(row)) {
                read(
                        row,
                        to,
                        reason -> rejections.accept(Rejections.of(
                                file.place(row.line()),
                                reason,
                                String.join(String.valueOf(table.separator()), row.cells()))));
            }
            return row != null;
        };
    }

    private void read(CsvRow row, SampleGroup to, Consumer<String> refuse) {
        long millis;
        List<Series> series;
        try {
            millis = times.millis(table.time(row));
            series = columns.series(row, timesRepeat);
        } catch (BadInputException e) {
            refuse.accept(e.getMessage());
            return;
        }
        ShortDecimalReader decimals = cells.shortDecimals();
        for (int i = 0; i < values.length; i++) {
            values[i] = row.shortDecimal(valueColumns[i], decimals);
        }
        if (row.width() > table.header().size()) {
            refuse.accept("the row has " + row.width() + " cells, but the header has "
                    + table.header().width());
            return;
        }
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                values[i] = number(row.cell(valueColumns[i]), series.get(i), refuse);
            }
        }
        to.addRow(series, millis, values);
    }

    /** NaN for a cell that is blank or refused. */
    private double number(String cell, Series series, Consumer<String> refuse) {
        try {
            return cells.number(cell, series.name());
        } catch (BadInputException e) {
            refuse.accept("under " + series.name() + ", " + e.getMessage());
            return Double.NaN;
        }
    }
}
