package dev.headroom.ingest.history;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.time.TimestampParser;
import java.util.List;
import java.util.Map;

/** One host of the output of {@code sadf -j}. */
final class SarJson {
    private final SarNames names = new SarNames();
    private final String host;
    private final List<Sample> samples;

    private SarJson(String host, List<Sample> samples) {
        this.host = host;
        this.samples = samples;
    }

    static void read(JsonNode host, HistoryOptions options, List<Sample> to) {
        SarJson reader = new SarJson(host.path("nodename").asText(), to);
        TimestampParser times = new TimestampParser(options.dateOrder(), options.zone());
        for (JsonNode statistics : host.path("statistics")) {
            JsonNode stamp = statistics.path("timestamp");
            boolean utc =
                    stamp.path("tz").asText().equals("UTC") || stamp.path("utc").asInt() == 1;
            if (stamp.has("time")) {
                long millis = times.millis(
                        stamp.path("date").asText() + " " + stamp.path("time").asText() + (utc ? "Z" : ""));
                statistics.properties().stream()
                        .filter(section -> !section.getKey().equals("timestamp"))
                        .forEach(section -> reader.section(section.getValue(), millis));
            }
        }
    }

    private void section(JsonNode node, long millis) {
        if (node.isArray()) {
            node.forEach(row -> row.properties().stream()
                    .findFirst()
                    .ifPresent(key -> SarNames.table(key.getKey())
                            .ifPresent(
                                    table -> figures(row, table, key.getValue().asText(), millis))));
        } else {
            figures(node, SarNames.Table.HOST, "", millis);
            node.forEach(child -> section(child, millis));
        }
    }

    private void figures(JsonNode row, SarNames.Table table, String item, long millis) {
        for (Map.Entry<String, JsonNode> figure : row.properties()) {
            if (figure.getValue().isNumber()) {
                samples.add(new Sample(
                        names.series(host, table, item, figure.getKey()),
                        millis,
                        figure.getValue().asDouble()));
            }
        }
    }
}
