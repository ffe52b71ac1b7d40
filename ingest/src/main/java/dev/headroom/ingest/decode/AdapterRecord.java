package dev.headroom.ingest.decode;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.BadInputException;
import java.io.IOException;

/** The quick way through one record of prometheus-kafka-adapter, whose topics carry a record for every sample. */
final class AdapterRecord {
    private record Stamp(String text, long millis) {}

    /** Neighbouring records mostly share their time. */
    private static volatile Stamp last = new Stamp("0", 0);

    private AdapterRecord() {}

    /** Reads the body if it is exactly such a record, and a good one. Otherwise it adds nothing. */
    static boolean read(byte[] body, Harvest harvest) throws IOException {
        String time = null;
        String value = null;
        String name = null;
        int from = -1;
        int to = -1;
        try (JsonParser parser = JsonRecords.JSON.createParser(body)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return false;
            }
            for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
                JsonToken token = parser.nextToken();
                if (field.equals("labels") && token == JsonToken.START_OBJECT) {
                    from = (int) parser.currentTokenLocation().getByteOffset();
                    to = (int) parser.skipChildren().currentLocation().getByteOffset();
                } else if (token != JsonToken.VALUE_STRING) {
                    return false;
                } else if (field.equals("timestamp")) {
                    time = parser.getText();
                } else if (field.equals("value")) {
                    value = parser.getText();
                } else if (field.equals("name")) {
                    name = parser.getText();
                }
            }
            if (time == null || value == null || name == null || from < 0 || parser.nextToken() != null) {
                return false;
            }
            harvest.add(series(name, body, from, to), millis(time), Numbers.parse(value));
            return true;
        } catch (BadInputException explainedByTheSlowWay) {
            return false;
        }
    }

    private static Series series(String name, byte[] body, int from, int to) {
        return SeriesCache.get(name, body, from, to, () -> {
            try {
                return Series.of(name, JsonRecords.labels(JsonRecords.JSON.readTree(body, from, to - from)));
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
