package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.Quantities;
import dev.headroom.queueing.model.Named;
import java.util.Map;
import java.util.Set;

/** Names Telegraf's fields as its own Prometheus output does. */
final class Telegraf {
    private static final Set<String> UNNAMED_FIELDS = Set.of("value", "counter", "gauge");

    private Telegraf() {}

    static Series series(String measurement, String field, Map<String, String> tags) {
        if (measurement.equals("prometheus")) {
            return Series.of(field, tags);
        }
        if (field.equals("+Inf") || Quantities.number(field).isPresent()) {
            return Series.of(measurement + "_bucket", Named.with(tags, "le", field));
        }
        return Series.of(UNNAMED_FIELDS.contains(field) ? measurement : measurement + "_" + field, tags);
    }
}
