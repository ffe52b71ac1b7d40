package dev.headroom.ingest.history;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.ingest.decode.Decoders;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A JSON document of any size. The envelopes that hold its records are walked, and only one record is held at a time. */
record JsonFile(HistoryFile file) implements HistoryFormat {
    private static final Set<String> ENVELOPES =
            Set.of("data", "result", "metrics", "resourceMetrics", "resource_metrics", "sysstat", "hosts");
    private static final int POINTS_AT_ONCE = 50_000;
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(IngestLimits.NESTING)
                    .build())
            .build());

    /** JSON Lines are read line by line, so that a bad one costs only itself. */
    static HistoryFormat recognise(HistoryFile file, String head) {
        List<String> lines = head.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .limit(20)
                .toList();
        long whole = lines.stream()
                .filter(line -> line.startsWith("{") && line.endsWith("}"))
                .count();
        boolean jsonLines = lines.get(0).startsWith("{\"") && whole > 1 && 2 * whole > lines.size();
        return jsonLines ? new LineRecordFile(file, Decoders.record()) : new JsonFile(file);
    }

    @Override
    public boolean isInOrder() {
        return false;
    }

    @Override
    public SampleCursor.Rows open(Consumer<Rejection> rejections) throws IOException {
        JsonParser parser = JSON.createParser(file.open());
        Instant saved = file.saved();
        return to -> {
            ObjectNode record = next(parser);
            if (record == null) {
                return false;
            }
            String place = file.place(parser.currentLocation().getLineNr());
            if (record.has("statistics")) {
                SarJson.read(record, file.options(), to);
                return true;
            }
            for (JsonNode piece : pieces(record)) {
                DecodedBody decoded = Decoders.record().decode(JSON.writeValueAsBytes(piece), place, saved);
                to.addAll(decoded.samples());
                decoded.rejections().forEach(rejections);
            }
            return true;
        };
    }

    /** The next object that is no envelope. What an envelope says after its contents is passed over. */
    private static @Nullable ObjectNode next(JsonParser parser) throws IOException {
        ObjectNode record = null;
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
                record = JSON.createObjectNode();
            } else if (token == JsonToken.END_OBJECT && record != null) {
                return record;
            } else if (token == JsonToken.FIELD_NAME && ENVELOPES.contains(parser.currentName())) {
                record = null;
            } else if (token == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                JsonNode value = JSON.readTree(parser);
                if (record != null) {
                    record.set(name, value);
                }
            }
        }
        return null;
    }

    /** Puts a record into the forms and sizes that the decoder takes. */
    private static List<JsonNode> pieces(ObjectNode record) {
        if (record.has("scopeMetrics") || record.has("scope_metrics")) {
            return List.of(JSON.createObjectNode().set("resourceMetrics", record));
        }
        List<JsonNode> points = record.path("values").valueStream().toList();
        List<JsonNode> pieces = new ArrayList<>();
        for (int at = 0; at < points.size() && points.size() > POINTS_AT_ONCE; at += POINTS_AT_ONCE) {
            ObjectNode piece = JSON.createObjectNode().set("metric", record.path("metric"));
            piece.putArray("values").addAll(points.subList(at, Math.min(points.size(), at + POINTS_AT_ONCE)));
            pieces.add(piece);
        }
        return pieces.isEmpty() ? List.of(record) : pieces;
    }
}
