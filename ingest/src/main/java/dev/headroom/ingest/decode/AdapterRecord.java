package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The quick way through one record of prometheus-kafka-adapter, whose topics carry a record for every sample. It takes
 * only the plain form that the adapter writes, and parses the labels only of a series that it has not met.
 */
final class AdapterRecord {
    private record Stamp(String text, long millis) {}

    /** Neighbouring records mostly share their time. */
    private static volatile Stamp last = new Stamp("0", 0);

    private final byte[] body;
    private int at;
    private int labelsFrom;
    private int labelsTo;

    private AdapterRecord(byte[] body) {
        this.body = body;
    }

    /** Reads the body if it is exactly such a record, and a good one. Otherwise it adds nothing. */
    static boolean read(byte[] body, Harvest harvest) {
        try {
            return new AdapterRecord(body).read(harvest);
        } catch (BadInputException explainedByTheSlowWay) {
            return false;
        }
    }

    private boolean read(Harvest harvest) {
        String time = null;
        String value = null;
        String name = null;
        for (boolean more = take('{'); more; more = take(',')) {
            String field = string();
            if (field == null || !take(':')) {
                return false;
            }
            switch (field) {
                case "timestamp" -> time = string();
                case "value" -> value = string();
                case "name" -> name = string();
                case "labels" -> skipLabels();
                default -> {
                    return false;
                }
            }
        }
        if (time == null || value == null || name == null || labelsTo == 0 || !take('}') || next() != -1) {
            return false;
        }
        harvest.add(series(name), millis(time), Numbers.parse(value));
        return true;
    }

    /** The string that starts here, or null if none does or it has an escape. */
    private @Nullable String string() {
        if (!take('"')) {
            return null;
        }
        for (int start = at; at < body.length && body[at] != '\\'; at++) {
            if (body[at] == '"') {
                return Lines.text(body, start, at++);
            }
        }
        return null;
    }

    private void skipLabels() {
        if (take('{')) {
            labelsFrom = at - 1;
            labelsTo = Lines.afterClosingBrace(body, at, body.length);
            at = labelsTo;
        }
    }

    private boolean take(char wanted) {
        boolean found = next() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private int next() {
        at = Lines.skipBlanks(body, at, body.length);
        return at < body.length ? body[at] & 0xff : -1;
    }

    private Series series(String name) {
        return SeriesCache.get(name, body, labelsFrom, labelsTo, () -> {
            try {
                return Series.of(
                        name, JsonRecords.labels(JsonRecords.JSON.readTree(body, labelsFrom, labelsTo - labelsFrom)));
            } catch (IOException e) {
                throw new BadInputException("its labels are not valid JSON");
            }
        });
    }

    private static long millis(String time) {
        Stamp stamp = last;
        if (!stamp.text().equals(time)) {
            stamp = new Stamp(time, JsonRecords.millis(time));
            last = stamp;
        }
        return stamp.millis();
    }
}
