package dev.headroom.ingest.decode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The quick way through one record of prometheus-kafka-adapter, whose topics carry a record for every sample. It takes
 * only the plain form that the adapter writes, with the name next to the labels, and parses those two only for a series
 * that it has not met.
 */
final class KafkaAdapterRecord {
    private static final long SPELLING = StableHash.mix(StableHash.SEED, "adapter record");
    private static final byte[] TIMESTAMP = ascii("\"timestamp\"");
    private static final byte[] VALUE = ascii("\"value\"");
    private static final byte[] NAME = ascii("\"name\"");
    private static final byte[] LABELS = ascii("\"labels\"");

    private record ParsedTimestamp(byte[] text, long millis) {}

    /** Neighbouring records mostly share their time. */
    private static volatile ParsedTimestamp last = new ParsedTimestamp(ascii("0"), 0);

    private final byte[] body;
    private int at;
    private int stringFrom;

    private KafkaAdapterRecord(byte[] body) {
        this.body = body;
    }

    /** The sample, if the body is exactly such a record, and a good one. */
    static @Nullable Sample read(byte[] body) {
        try {
            return new KafkaAdapterRecord(body).read();
        } catch (BadInputException explainedByTheSlowWay) {
            return null;
        }
    }

    private @Nullable Sample read() {
        ParsedTimestamp stamp = null;
        String value = null;
        Series series = null;
        for (boolean more = take('{'); more; more = take(',')) {
            int from = at;
            if (key(TIMESTAMP)) {
                stamp = string() ? stamp() : null;
            } else if (key(VALUE)) {
                value = string() ? LineSplitter.text(body, stringFrom, at - 1) : null;
            } else if (nameAndLabels()) {
                series = series(from, at);
            } else {
                return null;
            }
        }
        if (stamp == null || value == null || series == null || !take('}') || next() != -1) {
            return null;
        }
        return new Sample(series, stamp.millis(), NumberParser.parse(value));
    }

    private boolean nameAndLabels() {
        if (key(NAME)) {
            return string() && take(',') && key(LABELS) && labels();
        }
        return key(LABELS) && labels() && take(',') && key(NAME) && string();
    }

    private boolean key(byte[] quoted) {
        next();
        int start = at;
        int end = start + quoted.length;
        if (end < body.length
                && body[start + 1] == quoted[1]
                && Arrays.equals(body, start, end, quoted, 0, quoted.length)) {
            at = end;
            if (take(':')) {
                return true;
            }
            at = start;
        }
        return false;
    }

    /** Passes over a string without escapes. */
    private boolean string() {
        if (!take('"')) {
            return false;
        }
        stringFrom = at;
        for (int i = at; i < body.length && body[i] != '\\'; i++) {
            if (body[i] == '"') {
                at = i + 1;
                return true;
            }
        }
        throw new BadInputException("it has an escape, or is cut short");
    }

    private boolean labels() {
        boolean opens = take('{');
        at = opens ? LineSplitter.afterClosingBrace(body, at, body.length) : at;
        return opens;
    }

    private boolean take(char wanted) {
        boolean found = next() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private int next() {
        at = LineSplitter.skipBlanks(body, at, body.length);
        return at < body.length ? body[at] & 0xff : -1;
    }

    private Series series(int from, int to) {
        return SeriesCache.get(SPELLING, body, from, to, () -> {
            byte[] object = Arrays.copyOfRange(body, from - 1, to + 1);
            object[0] = '{';
            object[object.length - 1] = '}';
            try {
                JsonNode fields = JsonMetricsParser.JSON.readTree(object);
                return Series.of(fields.path("name").asText(), JsonMetricsParser.labels(fields.path("labels")));
            } catch (IOException e) {
                throw new BadInputException("its labels are not valid JSON");
            }
        });
    }

    /** Of the string just passed. */
    private ParsedTimestamp stamp() {
        ParsedTimestamp stamp = last;
        if (!Arrays.equals(body, stringFrom, at - 1, stamp.text(), 0, stamp.text().length)) {
            stamp = new ParsedTimestamp(
                    Arrays.copyOfRange(body, stringFrom, at - 1),
                    JsonMetricsParser.millis(LineSplitter.text(body, stringFrom, at - 1)));
            last = stamp;
        }
        return stamp;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
