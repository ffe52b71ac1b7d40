package dev.headroom.ingest.history;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One row of a CSV file, with the line on which it starts. */
record CsvRow(long line, List<String> cells) {
    /** Reads rows until it gives null. Throws {@link IOException} where the text is no CSV. */
    @FunctionalInterface
    interface Source {
        @Nullable
        CsvRow next() throws IOException;
    }

    /** @param padded whether blanks stand between separators and quotes, which rules out text after a quote */
    static Source read(Reader text, char separator, boolean padded) {
        Iterator<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(!padded)
                .trimWhitespacesAroundQuotes(padded)
                .ofCsvRecord(text)
                .iterator();
        return () -> {
            try {
                while (records.hasNext()) {
                    CsvRecord record = records.next();
                    CsvRow row = new CsvRow(record.getStartingLineNumber(), record.getFields());
                    if (row.width() > 0) {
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

    /** A cell without the blanks around it, or the empty string beyond the row's end. */
    String cell(int column) {
        String cell = column >= 0 && column < cells.size() ? cells.get(column) : "";
        return cell.replace('\u00a0', ' ').strip();
    }

    /** How many cells there are up to the last that holds something. */
    int width() {
        int width = cells.size();
        while (width > 0 && cell(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
