package dev.headroom.ingest.history;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * The rows under a table's header. Most exports quote nothing there, and a line without quotes is a row that need only be split, and only as
 * far as it is asked for. The first line that has a quote hands the rest of the file to the parser.
 */
final class CsvBody implements CsvRow.Source {
    /** Opens the same text from its start each time. */
    @FunctionalInterface
    interface Text {
        Reader open() throws IOException;
    }

    private final Text text;
    private final char separator;
    private final boolean padded;
    private final long firstLine;
    private final Reader reader;
    private final TextLines lines;
    private CsvRow.@Nullable Source parser;

    /** @param firstLine the one on which the first row under the header starts */
    CsvBody(Text text, char separator, boolean padded, long firstLine) throws IOException {
        this.text = text;
        this.separator = separator;
        this.padded = padded;
        this.firstLine = firstLine;
        reader = text.open();
        lines = new TextLines(reader);
    }

    @Override
    public @Nullable CsvRow next() throws IOException {
        if (parser != null) {
            return parser.next();
        }
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (lines.number() < firstLine) {
                continue;
            }
            if (line.indexOf('"') >= 0) {
                return parseFrom(lines.number());
            }
            CsvRow row = CsvRow.unquoted(lines.number(), line, separator);
            if (!row.isBlank()) {
                return row;
            }
        }
        if (!lines.ended()) {
            return parseFrom(Math.max(firstLine, lines.number() + 1));
        }
        reader.close();
        return null;
    }

    /** The parser starts again at the top, so that it counts lines itself. */
    private @Nullable CsvRow parseFrom(long line) throws IOException {
        reader.close();
        CsvRow.Source rows = CsvRow.read(text.open(), separator, padded);
        parser = rows;
        CsvRow row = rows.next();
        while (row != null && row.line() < line) {
            row = rows.next();
        }
        return row;
    }
}
