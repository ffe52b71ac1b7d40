package dev.headroom.ingest.decode;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import dev.headroom.ingest.time.TimestampParser;
import dev.headroom.queueing.document.BadInputException;
import java.util.Map;
import java.util.TreeMap;

/**
 * The Prometheus text format and OpenMetrics. Metadata and exemplars are passed over, since the config says which
 * series are counters.
 */
final class ExpositionParser implements FormatParser {
    private final Map<String, String> targetLabels;
    private final long context;

    /** A series' own label that clashes with one of the target's is kept as {@code exported_*}, as Prometheus does. */
    ExpositionParser(Map<String, String> targetLabels) {
        this.targetLabels = new TreeMap<>(targetLabels);
        this.context = StableHash.mix(StableHash.SEED, "exposition" + this.targetLabels);
    }

    @Override
    public void read(byte[] body, SampleCollector collector) {
        LineSplitter.each(body, collector, (from, to) -> {
            int seriesEnd = seriesEnd(body, from, to);
            Series series = SeriesCache.get(
                    context, body, from, seriesEnd, () -> series(LineSplitter.text(body, from, seriesEnd)));
            int valueStart = LineSplitter.skipBlanks(body, seriesEnd, to);
            int valueEnd = wordEnd(body, valueStart, to);
            if (valueStart == valueEnd) {
                throw new BadInputException("the line has no value");
            }
            double value = NumberParser.parse(LineSplitter.text(body, valueStart, valueEnd));
            long millis = collector.receivedMillis();
            int at = LineSplitter.skipBlanks(body, valueEnd, to);
            if (at < to && body[at] != '#') {
                int timeEnd = wordEnd(body, at, to);
                millis = TimestampParser.epochMillis(NumberParser.parse(LineSplitter.text(body, at, timeEnd)));
                at = LineSplitter.skipBlanks(body, timeEnd, to);
            }
            if (at < to && body[at] != '#') {
                throw new BadInputException("more text follows the time");
            }
            collector.add(series, millis, value);
        });
    }

    private static int wordEnd(byte[] body, int from, int to) {
        int at = from;
        while (at < to && !LineSplitter.isBlank(body[at])) {
            at++;
        }
        return at;
    }

    private static int seriesEnd(byte[] body, int from, int to) {
        int nameEnd = from;
        while (nameEnd < to && body[nameEnd] != '{' && !LineSplitter.isBlank(body[nameEnd])) {
            nameEnd++;
        }
        int at = LineSplitter.skipBlanks(body, nameEnd, to);
        if (at == to || body[at] != '{') {
            return nameEnd;
        }
        return LineSplitter.afterClosingBrace(body, at, to);
    }

    private Series series(String text) {
        Map<String, String> labels = new LabelParser(text).labels();
        targetLabels.forEach((label, value) -> {
            String own = labels.put(label, value);
            if (own != null) {
                labels.put("exported_" + label, own);
            }
        });
        return Series.of(labels.getOrDefault(Selector.NAME, ""), labels);
    }
}
