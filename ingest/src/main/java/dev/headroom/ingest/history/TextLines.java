package dev.headroom.ingest.history;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of some text, which end as the CSV parser ends them: at a line feed, a carriage return, or both. */
final class TextLines {
    private static final int BLOCK = 1 << 14;

    /** A longer line is left to the parser, which has the limits. */
    private static final int LONGEST = 1 << 20;

    private final Reader text;
    private final char[] block = new char[BLOCK];

    /** What has been read and not yet given, from {@link #at} on. A string is searched far faster than an array. */
    private String pending = "";

    private int at;
    private int nextFeed = -1;
    private int nextReturn = -1;
    private boolean exhausted;
    private long number;

    TextLines(Reader text) {
        this.text = text;
    }

    /** That of the line given last, from 1. */
    long number() {
        return number;
    }

    /** Whether every line has been given. */
    boolean ended() {
        return exhausted && at >= pending.length();
    }

    /** The next line, or null at the end and at a line that is too long. */
    @Nullable
    String next() throws IOException {
        int end = lineEnd();
        // One more character tells whether a line feed follows a carriage return.
        while (end + 1 >= pending.length() && !exhausted) {
            if (end - at > LONGEST) {
                return null;
            }
            readBlock();
            end = lineEnd();
        }
        if (ended()) {
            return null;
        }
        String line = pending.substring(at, end);
        at = end + (pending.startsWith("\r\n", end) ? 2 : 1);
        number++;
        return line;
    }

    private int lineEnd() {
        nextFeed = nextFeed < at ? find('\n') : nextFeed;
        nextReturn = nextReturn < at ? find('\r') : nextReturn;
        return Math.min(nextFeed, nextReturn);
    }

    private int find(char wanted) {
        int found = pending.indexOf(wanted, at);
        return found < 0 ? pending.length() : found;
    }

    private void readBlock() throws IOException {
        int count = text.read(block);
        exhausted = count < 0;
        pending = pending.substring(at).concat(new String(block, 0, Math.max(0, count)));
        at = 0;
        nextFeed = -1;
        nextReturn = -1;
    }
}
