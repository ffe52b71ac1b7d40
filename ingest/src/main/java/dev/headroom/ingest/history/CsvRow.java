package dev.headroom.ingest.history;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One row of a CSV file, with the line on which it starts. */
final class CsvRow {
    /** Stands between the cells of a row that the parser has read. It is no part of any number. */
    static final char BETWEEN_CELLS = '\t';

    private static final int USUAL_CELLS = 16;

    private final long line;
    private final String text;
    private final char separator;

    /** Where each cell ends in the text. One character stands between cells. */
    private int[] ends;

    /** How many of the ends have been found. The last is the end of the text. */
    private int found;

    private CsvRow(long line, String text, char separator, int[] ends, int found) {
        this.line = line;
        this.text = text;
        this.separator = separator;
        this.ends = ends;
        this.found = found;
    }

    /** @param ends where each cell ends in the text, in which {@link #BETWEEN_CELLS} stands between cells */
    CsvRow(long line, String text, int[] ends) {
        this(line, text, BETWEEN_CELLS, ends, ends.length);
    }

    CsvRow(long line, List<String> cells) {
        this(
                line,
                String.join(String.valueOf(BETWEEN_CELLS), cells),
                cells.stream().mapToInt(String::length).toArray());
        Arrays.parallelPrefix(ends, (end, length) -> end + 1 + length);
    }

    /** A line without quotes, which is split only as far as its cells are asked for. */
    static CsvRow unquoted(long line, String text, char separator) {
        return new CsvRow(line, text, separator, new int[USUAL_CELLS], 0);
    }

    /** Reads rows until it gives null. Throws {@link IOException} where the text is no CSV. */
    @FunctionalInterface
    interface Source {
        @Nullable
        CsvRow next() throws IOException;
    }

    /** @param padded whether blanks stand between separators and quotes, which rules out text after a quote */
    static Source read(Reader text, char separator, boolean padded) {
        Iterator<CsvRow> records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(!padded)
                .trimWhitespacesAroundQuotes(padded)
                .build(new CsvRowBuilder(), text)
                .iterator();
        return () -> {
            try {
                while (records.hasNext()) {
                    CsvRow row = records.next();
                    if (!row.isBlank()) {
                        return row;
                    }
                }
                text.close();
                return null;
            } catch (CsvParseException e) {
                throw new IOException(
                        "is not valid CSV: "
                                + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
                        e);
            }
        };
    }

    long line() {
        return line;
    }

    /** How many cells there are, with the empty ones. */
    int size() {
        has(Integer.MAX_VALUE);
        return found;
    }

    private boolean has(int column) {
        return column < found || splitUpTo(column);
    }

    private boolean splitUpTo(int column) {
        for (int at = start(found); found <= column && at <= text.length(); at++) {
            int end = text.indexOf(separator, at);
            at = end < 0 ? text.length() : end;
            addEnd(at);
        }
        return column < found;
    }

    private void addEnd(int end) {
        if (found == ends.length) {
            ends = Arrays.copyOf(ends, 4 * found);
        }
        ends[found++] = end;
    }

    boolean isBlank() {
        for (int column = 0; has(column); column++) {
            if (!cell(column).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** As they were written. */
    List<String> cells() {
        return IntStream.range(0, size())
                .mapToObj(column -> text.substring(start(column), ends[column]))
                .toList();
    }

    /** The value of a cell that holds a short decimal and nothing else; otherwise NaN. Reading it also finds where the cell ends. */
    double shortDecimal(int column, ShortDecimalReader decimals) {
        if ((column > 0 && !has(column - 1)) || start(column) > text.length()) {
            return Double.NaN;
        }
        double value = decimals.read(text, start(column), separator);
        int end = decimals.end();
        if (column == found && (end == text.length() || text.charAt(end) == separator)) {
            addEnd(end);
        }
        return column < found && ends[column] == end ? value : Double.NaN;
    }

    boolean hasPointOrComma(int column) {
        if (!has(column)) {
            return false;
        }
        for (int at = start(column); at < ends[column]; at++) {
            if (text.charAt(at) == '.' || text.charAt(at) == ',') {
                return true;
            }
        }
        return false;
    }

    private int start(int column) {
        return column == 0 ? 0 : ends[column - 1] + 1;
    }

    /** A cell without the blanks around it, or the empty string beyond the row's end. */
    String cell(int column) {
        String cell = column >= 0 && has(column) ? text.substring(start(column), ends[column]) : "";
        return cell.replace('\u00a0', ' ').strip();
    }

    /** How many cells there are up to the last that holds something. */
    int width() {
        int width = size();
        while (width > 0 && cell(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
