package dev.headroom.ingest.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CsvBodyTest {
    private static final List<String> PIECES = List.of(",", ",", "\n", "\r\n", "\r", "1.5", "é", "€", " ", ";", "\"");

    private static List<String> rows(CsvRow.Source source, long firstLine) throws IOException {
        List<String> rows = new ArrayList<>();
        for (CsvRow row = source.next(); row != null; row = source.next()) {
            if (row.line() >= firstLine) {
                rows.add(row.line() + ": " + row.cell(1) + " " + row.width() + " " + String.join("|", row.cells()));
            }
        }
        return rows;
    }

    private static Reader inPieces(String text, int size) {
        return new FilterReader(new StringReader(text)) {
            @Override
            public int read(char[] to, int offset, int length) throws IOException {
                return super.read(to, offset, Math.min(size, length));
            }
        };
    }

    private static void assertReadAsByTheParser(String text, long firstLine, int pieceSize) throws IOException {
        assertThat(rows(new CsvBody(() -> inPieces(text, pieceSize), ',', false, firstLine), 0))
                .as(() -> text)
                .isEqualTo(rows(CsvRow.read(new StringReader(text), ',', false), firstLine));
    }

    @Test
    void anyTextGivesTheRowsAndLinesThatTheParserGives() throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder("time,\"two\r\nlines\"\n");
            random.ints(random.nextInt(40), 0, PIECES.size() - i % 2).forEach(piece -> text.append(PIECES.get(piece)));

            assertReadAsByTheParser(text.toString(), 3, 1 + random.nextInt(12));
        }
    }

    @Test
    void aVeryLongLineLosesNoRowBeforeOrAfterIt() throws IOException {
        String text = "time,a\n1,2\n3," + "4".repeat(2 << 20) + "\n5,6";

        assertReadAsByTheParser(text, 2, Integer.MAX_VALUE);
        assertReadAsByTheParser(text, 4, Integer.MAX_VALUE);
    }
}
