package dev.headroom.ingest.decode;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A message in protobuf's JSON mapping, where 64-bit integers are strings and names may keep their underscores. */
record JsonProtobufMessage(JsonNode node) implements ProtobufMessage {
    private static final Pattern CAPITAL = Pattern.compile("[A-Z]");
    private static final Map<String, String> SNAKE_CASE = new ConcurrentHashMap<>();

    private JsonNode get(WireField key) {
        JsonNode value = node.path(key.name());
        return value.isMissingNode()
                ? node.path(SNAKE_CASE.computeIfAbsent(key.name(), JsonProtobufMessage::snakeCase))
                : value;
    }

    private static String snakeCase(String name) {
        return CAPITAL.matcher(name).replaceAll("_$0").toLowerCase(Locale.ROOT);
    }

    @Override
    public boolean has(WireField key) {
        JsonNode value = get(key);
        return !value.isMissingNode() && !value.isNull();
    }

    @Override
    public void each(WireField key, Consumer<ProtobufMessage> visitor) {
        JsonNode value = get(key);
        if (value.isObject()) {
            visitor.accept(new JsonProtobufMessage(value));
        } else {
            value.forEach(item -> visitor.accept(new JsonProtobufMessage(item)));
        }
    }

    @Override
    public String text(WireField key) {
        return get(key).asText("");
    }

    @Override
    public long whole(WireField key, Encoding encoding) {
        return has(key) ? whole(get(key)) : 0;
    }

    private static long whole(JsonNode value) {
        if (!value.isTextual()) {
            return value.asLong();
        }
        return switch (value.asText()) {
            case "AGGREGATION_TEMPORALITY_DELTA" -> 1;
            case "AGGREGATION_TEMPORALITY_CUMULATIVE" -> 2;
            default -> value.asLong((long) NumberParser.parse(value.asText()));
        };
    }

    @Override
    public double real(WireField key) {
        return has(key) ? JsonMetricsParser.number(get(key)) : 0;
    }

    @Override
    public long[] wholes(WireField key, Encoding encoding) {
        return get(key).valueStream().mapToLong(JsonProtobufMessage::whole).toArray();
    }

    @Override
    public double[] reals(WireField key) {
        return get(key).valueStream().mapToDouble(JsonMetricsParser::number).toArray();
    }
}
