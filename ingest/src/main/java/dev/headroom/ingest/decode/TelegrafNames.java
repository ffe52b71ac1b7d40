package dev.headroom.ingest.decode;

import dev.headroom.ingest.Series;
import dev.headroom.queueing.document.QuantityParser;
import dev.headroom.queueing.model.Named;
import java.util.Map;
import java.util.Set;

/** Names Telegraf's fields as its own Prometheus output does. */
final class TelegrafNames {
    static final String LAST_BUCKET = "+Inf";

    private static final Set<String> UNNAMED_FIELDS = Set.of("value", "counter", "gauge");

    private TelegrafNames() {}

    /** @param histogram whether the record has the field {@code +Inf}; without it, fields named by numbers are a summary's quantiles */
    static Series series(String measurement, String field, Map<String, String> tags, boolean histogram) {
        if (measurement.equals("prometheus")) {
            return Series.of(field, tags);
        }
        if (field.equals(LAST_BUCKET) || QuantityParser.number(field).isPresent()) {
            return histogram
                    ? Series.of(measurement + "_bucket", Named.with(tags, "le", field))
                    : Series.of(measurement, Named.with(tags, "quantile", field));
        }
        return Series.of(UNNAMED_FIELDS.contains(field) ? measurement : measurement + "_" + field, tags);
    }
}
