package dev.headroom.ingest.decode;

import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.time.TimestampParser;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** InfluxDB's line protocol: {@code measurement,tag=value field=1i,other=2.5 time}. Text fields are passed over. */
final class LineProtocolParser implements FormatParser {
    @Override
    public void read(byte[] body, SampleCollector collector) {
        LineSplitter.each(body, collector, (from, to) -> line(LineSplitter.text(body, from, to), collector));
    }

    private static void line(String line, SampleCollector collector) {
        List<String> key = split(line, ' ', false, 2);
        List<String> rest = key.size() < 2 ? List.of() : split(key.get(1).strip(), ' ', true, 2);
        if (rest.isEmpty()) {
            throw new BadInputException("the line has no fields");
        }
        long millis = rest.size() < 2
                ? collector.receivedMillis()
                : TimestampParser.epochMillis(NumberParser.parse(rest.get(1).strip()));
        List<String> names = split(key.get(0), ',', false, IngestLimits.LABELS_PER_SERIES + 2);
        Map<String, String> tags = new HashMap<>();
        for (String tag : names.subList(1, names.size())) {
            List<String> pair = pair(tag);
            tags.put(unescape(pair.get(0)), unescape(pair.get(1)));
        }
        String measurement = unescape(names.get(0));

        List<String> fields = split(rest.get(0), ',', true, 10_000);
        boolean histogram = fields.stream().anyMatch(field -> field.startsWith(TelegrafNames.LAST_BUCKET + "="));
        for (String field : fields) {
            List<String> pair = pair(field);
            if (!pair.get(1).startsWith("\"")) {
                collector.add(new Sample(
                        TelegrafNames.series(measurement, unescape(pair.get(0)), tags, histogram),
                        millis,
                        value(pair.get(1))));
            }
        }
    }

    private static double value(String text) {
        return switch (text) {
            case "t", "T", "true", "True", "TRUE" -> 1;
            case "f", "F", "false", "False", "FALSE" -> 0;
            default ->
                NumberParser.parse(
                        text.endsWith("i") || text.endsWith("u") ? text.substring(0, text.length() - 1) : text);
        };
    }

    private static List<String> pair(String text) {
        List<String> pair = split(text, '=', false, 2);
        if (pair.size() < 2 || pair.get(0).isEmpty()) {
            throw new BadInputException("a tag or field is not of the form name=value");
        }
        return pair;
    }

    private static List<String> split(String text, char separator, boolean quotes, int most) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        boolean quoted = false;
        for (int at = 0; at < text.length() && parts.size() < most - 1; at++) {
            char c = text.charAt(at);
            if (c == '\\') {
                at++;
            } else if (c == '"' && quotes) {
                quoted = !quoted;
            } else if (c == separator && !quoted) {
                parts.add(text.substring(start, at));
                start = at + 1;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }

    private static String unescape(String text) {
        return text.indexOf('\\') < 0 ? text : text.replaceAll("\\\\([ ,=])", "$1");
    }
}
