package dev.headroom.ingest.decode;

import dev.headroom.ingest.Limits;
import dev.headroom.ingest.decode.Message.Encoding;
import dev.headroom.ingest.decode.Message.Key;
import dev.headroom.queueing.document.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** OTLP's export request for metrics, after opentelemetry/proto/metrics/v1/metrics.proto. */
final class Otlp {
    private static final Key RESOURCE_METRICS = new Key(1, "resourceMetrics");
    private static final Key RESOURCE = new Key(1, "resource");
    private static final Key RESOURCE_ATTRIBUTES = new Key(1, "attributes");
    private static final Key SCOPE_METRICS = new Key(2, "scopeMetrics");
    private static final Key METRICS = new Key(2, "metrics");
    private static final Key NAME = new Key(1, "name");
    private static final Key UNIT = new Key(3, "unit");
    private static final Key GAUGE = new Key(5, "gauge");
    private static final Key SUM = new Key(7, "sum");
    private static final Key HISTOGRAM = new Key(9, "histogram");
    private static final Key EXPONENTIAL = new Key(10, "exponentialHistogram");
    private static final Key SUMMARY = new Key(11, "summary");
    private static final Key POINTS = new Key(1, "dataPoints");
    private static final Key TEMPORALITY = new Key(2, "aggregationTemporality");
    private static final Key MONOTONIC = new Key(3, "isMonotonic");
    private static final Key KEY = new Key(1, "key");
    private static final Key VALUE = new Key(2, "value");
    private static final Key STRING = new Key(1, "stringValue");
    private static final Key BOOLEAN = new Key(2, "boolValue");
    private static final Key INTEGER = new Key(3, "intValue");
    private static final Key DOUBLE = new Key(4, "doubleValue");
    private static final int DELTA = 1;

    /** The attributes of a resource that say what it is. Others, such as a command line, would only lengthen labels. */
    private static final Pattern IDENTIFYING = Pattern.compile(
            "service\\.(name|namespace|instance\\.id)|k8s\\..*name|container\\.(name|id)|host\\.name|process\\.pid"
                    + "|deployment\\.environment.*|[a-z_]+");

    private Otlp() {}

    static void read(Message request, Harvest harvest) {
        request.each(RESOURCE_METRICS, group -> {
            Map<String, String> labels = new HashMap<>();
            group.each(RESOURCE, resource -> labels.putAll(target(attributes(resource, RESOURCE_ATTRIBUTES))));
            group.each(
                    SCOPE_METRICS,
                    scope -> scope.each(
                            METRICS,
                            metric -> harvest.part(() -> metric(metric, labels, harvest), () -> metric.text(NAME))));
        });
    }

    private static Map<String, String> target(Map<String, String> attributes) {
        Map<String, String> labels = new HashMap<>(attributes);
        labels.keySet().removeIf(key -> !IDENTIFYING.matcher(key).matches());
        String service = attributes.getOrDefault("service.name", "");
        String namespace = attributes.getOrDefault("service.namespace", "");
        labels.putIfAbsent("job", namespace.isEmpty() ? service : namespace + "/" + service);
        labels.putIfAbsent("instance", attributes.getOrDefault("service.instance.id", ""));
        return labels;
    }

    private static void metric(Message metric, Map<String, String> target, Harvest harvest) {
        for (Key type : List.of(GAUGE, SUM, HISTOGRAM, EXPONENTIAL, SUMMARY)) {
            metric.each(type, data -> {
                boolean counter = type.equals(SUM) && data.whole(MONOTONIC, Encoding.UNSIGNED) != 0;
                boolean delta = data.whole(TEMPORALITY, Encoding.UNSIGNED) == DELTA;
                if (type.equals(SUM) && delta && !counter) {
                    throw new BadInputException(
                            "the level of a sum that can fall cannot be told from its deltas; export it as cumulative");
                }
                String name = OtlpNames.metric(metric.text(NAME), metric.text(UNIT), counter, type.equals(GAUGE));
                data.each(POINTS, message -> {
                    OtlpPoint point = new OtlpPoint(message, name, target, delta, harvest);
                    if (type.equals(HISTOGRAM)) {
                        point.histogram();
                    } else if (type.equals(EXPONENTIAL)) {
                        point.exponentialHistogram();
                    } else if (type.equals(SUMMARY)) {
                        point.summary();
                    } else {
                        point.number();
                    }
                });
            });
        }
    }

    /** Lists and maps are passed over. */
    static Map<String, String> attributes(Message owner, Key field) {
        Map<String, String> attributes = new HashMap<>();
        owner.each(
                field,
                attribute -> attribute.each(VALUE, value -> {
                    if (attributes.size() <= Limits.LABELS_PER_SERIES) {
                        attributes.put(attribute.text(KEY), scalar(value));
                    }
                }));
        return attributes;
    }

    private static String scalar(Message value) {
        String text = value.text(STRING);
        if (!text.isEmpty()) {
            return text;
        }
        if (value.has(INTEGER)) {
            return Long.toString(value.whole(INTEGER, Encoding.UNSIGNED));
        }
        if (value.has(BOOLEAN)) {
            return Boolean.toString(value.whole(BOOLEAN, Encoding.UNSIGNED) != 0);
        }
        return value.has(DOUBLE) ? Double.toString(value.real(DOUBLE)) : "";
    }
}
