package dev.headroom.ingest.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.time.TimestampParser;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.QuantityParser;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Metrics in JSON: prometheus-kafka-adapter, Telegraf, OTLP, and the results of Prometheus's query API. */
final class JsonMetricsParser implements FormatParser {
    private static final int MAX_TOKENS = 3_000_000;
    static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(IngestLimits.NESTING)
                    .maxTokenCount(MAX_TOKENS)
                    .build())
            .build());

    @Override
    public void read(byte[] body, SampleCollector collector) throws IOException {
        Sample only = KafkaAdapterRecord.read(body);
        if (only != null) {
            collector.add(only);
            return;
        }
        try (JsonParser parser = JSON.createParser(body)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                value(JSON.readTree(parser), collector);
            }
        }
    }

    private static void value(JsonNode node, SampleCollector collector) {
        if (node.isArray()) {
            node.forEach(item -> value(item, collector));
        } else if (node.has("metrics")) {
            value(node.path("metrics"), collector);
        } else if (node.path("data").has("result")) {
            value(node.path("data").path("result"), collector);
            node.path("warnings")
                    .forEach(warning -> collector.refuse(DecodedBody.SERVER_WARNS + warning.asText(), () -> ""));
        } else {
            collector.part(() -> record(node, collector), node::toString);
        }
    }

    private static void record(JsonNode node, SampleCollector collector) {
        if (node.has("resourceMetrics") || node.has("resource_metrics")) {
            OtlpParser.read(new JsonProtobufMessage(node), collector);
        } else if (node.has("fields")) {
            long millis = millis(node.path("timestamp"));
            Map<String, String> tags = labels(node.path("tags"));
            for (Map.Entry<String, JsonNode> field : node.path("fields").properties()) {
                if (field.getValue().isNumber()) {
                    collector.add(
                            TelegrafNames.series(
                                    node.path("name").asText(),
                                    field.getKey(),
                                    tags,
                                    node.path("fields").has(TelegrafNames.LAST_BUCKET)),
                            millis,
                            field.getValue().asDouble());
                }
            }
        } else if (node.path("metric").isObject()) {
            result(node, collector);
        } else if (node.has("value")) {
            Map<String, String> labels = labels(node.path("labels"));
            String name = node.path("name").asText(labels.getOrDefault(Selector.NAME, ""));
            collector.add(Series.of(name, labels), millis(node.path("timestamp")), number(node.path("value")));
        } else if (node.has("error")) {
            throw new BadInputException(
                    "it is an error from the server: " + node.path("error").asText());
        } else {
            throw new BadInputException(
                    "it is none of prometheus-kafka-adapter's, Telegraf's, OTLP's or Prometheus's JSON");
        }
    }

    /** A query's result has no name once a function has been applied; it is then called {@code value}. */
    private static void result(JsonNode node, SampleCollector collector) {
        Map<String, String> labels = labels(node.path("metric"));
        Series series = Series.of(labels.getOrDefault(Selector.NAME, "value"), labels);
        Iterable<JsonNode> points = node.has("value") ? List.of(node.path("value")) : node.path("values");
        for (JsonNode point : points) {
            collector.add(series, millis(point.path(0)), number(point.path(1)));
        }
        for (JsonNode point : node.path("histograms")) {
            ExponentialHistogram.ofQueryResult(point.path(1)).addTo(collector, series, millis(point.path(0)), 0);
        }
    }

    static Map<String, String> labels(JsonNode node) {
        Map<String, String> labels = new HashMap<>();
        node.properties()
                .forEach(label -> labels.put(label.getKey(), label.getValue().asText("")));
        return labels;
    }

    static double number(JsonNode node) {
        if (node.isNumber() || node.isNull()) {
            return node.isNull() ? Double.NaN : node.asDouble();
        }
        return NumberParser.parse(node.asText().strip());
    }

    private static long millis(JsonNode node) {
        if (node.isMissingNode() || node.isNull()) {
            throw new BadInputException("it has no timestamp");
        }
        return node.isNumber() ? TimestampParser.epochMillis(node.asDouble()) : millis(node.asText());
    }

    /** RFC 3339 is tried first, as it is by far the most common and the quickest. */
    static long millis(String text) {
        try {
            return OffsetDateTime.parse(text).toInstant().toEpochMilli();
        } catch (DateTimeParseException | ArithmeticException otherSpelling) {
            TimestampParser times = new TimestampParser(null, null);
            times.survey(text);
            if (times.undecided().isPresent()) {
                throw new BadInputException(
                        "in \"" + text + "\", day and month cannot be told apart; write the year first");
            }
            return TimestampParser.isEpoch(text) || TimestampParser.isWritten(text)
                    ? times.millis(text)
                    : TimestampParser.epochMillis(timeAsNumber(text));
        }
    }

    private static double timeAsNumber(String text) {
        return QuantityParser.number(text)
                .orElseThrow(() -> new BadInputException("its timestamp, \"" + text + "\", is not a time"));
    }
}
