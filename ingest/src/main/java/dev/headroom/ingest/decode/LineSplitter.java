package dev.headroom.ingest.decode;

import dev.headroom.queueing.document.BadInputException;
import java.nio.charset.StandardCharsets;

/** The lines of a text body, each of which is refused alone if it is bad. Blank lines and comments are passed over. */
final class LineSplitter {
    @FunctionalInterface
    interface Reader {
        /** Reads the bytes of one line, which has no blanks at either end. */
        void read(int from, int to);
    }

    private LineSplitter() {}

    static void each(byte[] body, SampleCollector collector, Reader reader) {
        for (int start = afterMark(body), end; start < body.length; start = end + 1) {
            end = start;
            while (end < body.length && body[end] != '\n') {
                end++;
            }
            int from = skipBlanks(body, start, end);
            int last = end;
            while (last > from && isBlank(body[last - 1])) {
                last--;
            }
            int to = last;
            if (from < to && body[from] != '#') {
                collector.part(() -> reader.read(from, to), () -> text(body, from, to));
            }
        }
    }

    /** Where the text starts, after any byte-order mark. */
    static int afterMark(byte[] body) {
        return body.length >= 3 && body[0] == (byte) 0xef && body[1] == (byte) 0xbb && body[2] == (byte) 0xbf ? 3 : 0;
    }

    static int skipBlanks(byte[] body, int from, int to) {
        int at = from;
        while (at < to && isBlank(body[at])) {
            at++;
        }
        return at;
    }

    /** Where a set of labels ends. Braces inside quotes do not count. */
    static int afterClosingBrace(byte[] body, int from, int to) {
        int at = from;
        for (boolean quoted = false; at < to; at++) {
            if (body[at] == '\\' && quoted) {
                at++;
            } else if (body[at] == '"') {
                quoted = !quoted;
            } else if (body[at] == '}' && !quoted) {
                return at + 1;
            }
        }
        throw new BadInputException("the labels have no closing brace");
    }

    static boolean isBlank(byte b) {
        return b == ' ' || b == '\t' || b == '\r' || b == '\n';
    }

    static String text(byte[] body, int from, int to) {
        return new String(body, from, to - from, StandardCharsets.UTF_8);
    }
}
