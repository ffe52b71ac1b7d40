package dev.headroom.ingest.decode;

import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.decode.ProtobufMessage.Encoding;
import dev.headroom.ingest.decode.ProtobufMessage.WireField;
import dev.headroom.queueing.document.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** OTLP's export request for metrics, after opentelemetry/proto/metrics/v1/metrics.proto. */
final class OtlpParser {
    private static final WireField RESOURCE_METRICS = new WireField(1, "resourceMetrics");
    private static final WireField RESOURCE = new WireField(1, "resource");
    private static final WireField RESOURCE_ATTRIBUTES = new WireField(1, "attributes");
    private static final WireField SCOPE_METRICS = new WireField(2, "scopeMetrics");
    private static final WireField METRICS = new WireField(2, "metrics");
    private static final WireField NAME = new WireField(1, "name");
    private static final WireField UNIT = new WireField(3, "unit");
    private static final WireField GAUGE = new WireField(5, "gauge");
    private static final WireField SUM = new WireField(7, "sum");
    private static final WireField HISTOGRAM = new WireField(9, "histogram");
    private static final WireField EXPONENTIAL = new WireField(10, "exponentialHistogram");
    private static final WireField SUMMARY = new WireField(11, "summary");
    private static final WireField POINTS = new WireField(1, "dataPoints");
    private static final WireField TEMPORALITY = new WireField(2, "aggregationTemporality");
    private static final WireField MONOTONIC = new WireField(3, "isMonotonic");
    private static final WireField KEY = new WireField(1, "key");
    private static final WireField VALUE = new WireField(2, "value");
    private static final WireField STRING = new WireField(1, "stringValue");
    private static final WireField BOOLEAN = new WireField(2, "boolValue");
    private static final WireField INTEGER = new WireField(3, "intValue");
    private static final WireField DOUBLE = new WireField(4, "doubleValue");
    private static final int DELTA = 1;

    /** The attributes of a resource that say what it is. Others, such as a command line, would only lengthen labels. */
    private static final Pattern IDENTIFYING = Pattern.compile(
            "service\\.(name|namespace|instance\\.id)|k8s\\..*name|container\\.(name|id)|host\\.name|process\\.pid"
                    + "|deployment\\.environment.*|[a-z_]+");

    private OtlpParser() {}

    static void read(ProtobufMessage request, SampleCollector collector) {
        request.each(RESOURCE_METRICS, group -> {
            Map<String, String> labels = new HashMap<>();
            group.each(RESOURCE, resource -> labels.putAll(target(attributes(resource, RESOURCE_ATTRIBUTES))));
            group.each(
                    SCOPE_METRICS,
                    scope -> scope.each(
                            METRICS,
                            metric ->
                                    collector.part(() -> metric(metric, labels, collector), () -> metric.text(NAME))));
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

    private static void metric(ProtobufMessage metric, Map<String, String> target, SampleCollector collector) {
        for (WireField type : List.of(GAUGE, SUM, HISTOGRAM, EXPONENTIAL, SUMMARY)) {
            metric.each(type, data -> {
                boolean counter = type.equals(SUM) && data.whole(MONOTONIC, Encoding.UNSIGNED) != 0;
                boolean delta = data.whole(TEMPORALITY, Encoding.UNSIGNED) == DELTA;
                if (type.equals(SUM) && delta && !counter) {
                    throw new BadInputException(
                            "the level of a sum that can fall cannot be told from its deltas; export it as cumulative");
                }
                String name = OtlpNames.metric(metric.text(NAME), metric.text(UNIT), counter, type.equals(GAUGE));
                data.each(POINTS, message -> {
                    OtlpDataPoint point = new OtlpDataPoint(message, name, target, delta, collector);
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
    static Map<String, String> attributes(ProtobufMessage owner, WireField field) {
        Map<String, String> attributes = new HashMap<>();
        owner.each(
                field,
                attribute -> attribute.each(VALUE, value -> {
                    if (attributes.size() <= IngestLimits.LABELS_PER_SERIES) {
                        attributes.put(attribute.text(KEY), scalar(value));
                    }
                }));
        return attributes;
    }

    private static String scalar(ProtobufMessage value) {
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
