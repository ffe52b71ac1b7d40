package dev.headroom.ingest.history;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.Arrays;

/** Collects a row's cells as one run of characters. Most are plain numbers, which then need no string of their own. */
final class CsvRowBuilder extends AbstractBaseCsvCallbackHandler<CsvRow> {
    private static final int MAX_CELLS = 16_384;
    private static final int MAX_CHARACTERS = 64 << 20;

    private char[] text = new char[1024];
    private int[] ends = new int[64];
    private int cells;

    @Override
    protected void handleBegin(long line) {
        cells = 0;
    }

    @Override
    protected void handleField(int index, char[] source, int offset, int length, boolean quoted) {
        int from = cells == 0 ? 0 : length() + 1;
        if (cells == MAX_CELLS || from + length > MAX_CHARACTERS) {
            throw new CsvParseException("the row that starts on line " + getStartingLineNumber() + " has more than "
                    + (cells == MAX_CELLS ? MAX_CELLS + " cells" : MAX_CHARACTERS + " characters"));
        }
        if (from + length >= text.length) {
            text = Arrays.copyOf(text, 2 * (from + length));
        }
        if (cells == ends.length) {
            ends = Arrays.copyOf(ends, 2 * cells);
        }
        System.arraycopy(source, offset, text, from, length);
        text[from + length] = CsvRow.BETWEEN_CELLS;
        ends[cells++] = from + length;
    }

    @Override
    protected CsvRow buildRecord() {
        return new CsvRow(getStartingLineNumber(), new String(text, 0, length()), Arrays.copyOf(ends, cells));
    }

    private int length() {
        return cells == 0 ? 0 : ends[cells - 1];
    }
}
