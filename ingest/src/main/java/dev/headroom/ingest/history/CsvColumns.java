package dev.headroom.ingest.history;

import dev.headroom.ingest.Series;
import dev.headroom.ingest.time.TimestampParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What the columns of a table mean. In a wide table each column of numbers is a series. In a long one, a row names its
 * series and has one value. Columns of text are labels where they tell rows of the same time apart or never change;
 * otherwise they are remarks.
 */
final class CsvColumns {
    private static final Pattern VALUE = Pattern.compile("(?i)_?(metric[ _])?val(ue)?");
    private static final Pattern NAME = Pattern.compile("(?i)metric([ _]?name)?|(__)?name(__)?|series|_field|variable");
    private static final Pattern NUMERIC_LABEL = Pattern.compile("(?i)le|quantile|status|code|status_code");
    private static final Set<String> INFLUX_FRAME = Set.of("result", "table", "_start", "_stop");
    private static final Pattern PAIR =
            Pattern.compile("\"?([\\w.]+)\"?\\s*[=:]\\s*(?:\"((?:[^\"\\\\]|\\\\.)*+)\"|([^,;\\s}]*))");
    private static final int MAX_CACHED = 200_000;

    private final CsvRow header;
    private final List<Integer> values = new ArrayList<>();
    private final List<Integer> texts = new ArrayList<>();
    private final List<Integer> constants = new ArrayList<>();
    private final Map<List<String>, List<Series>> known = new HashMap<>();
    private final int nameColumn;

    CsvColumns(CsvLayout table) {
        header = table.header();
        int value = named(VALUE);
        nameColumn = value < 0 ? -1 : named(NAME);
        for (int column = 0; column < header.width(); column++) {
            String name = header.cell(column);
            if (column == table.timeColumn()
                    || column == table.clockColumn()
                    || name.isEmpty()
                    || (nameColumn >= 0 && INFLUX_FRAME.contains(name))) {
                continue;
            }
            int at = column;
            List<String> cells = table.sample().stream()
                    .map(row -> row.cell(at))
                    .filter(cell -> !CellNumberParser.isBlank(cell))
                    .limit(50)
                    .toList();
            boolean numbers =
                    2 * cells.stream().filter(CellNumberParser::isNumber).count() >= cells.size();
            if (nameColumn >= 0
                    ? column == value
                    : numbers && !NUMERIC_LABEL.matcher(name).matches()) {
                values.add(column);
            } else if (cells.isEmpty() || !cells.get(0).contains(":") || !TimestampParser.isWritten(cells.get(0))) {
                texts.add(column);
                if (table.sample().stream().map(row -> row.cell(at)).distinct().count() == 1) {
                    constants.add(column);
                }
            }
        }
    }

    private int named(Pattern name) {
        return IntStream.range(0, header.width())
                .filter(column -> name.matcher(header.cell(column)).matches())
                .findFirst()
                .orElse(-1);
    }

    List<Integer> values() {
        return values;
    }

    List<String> texts(CsvRow row) {
        return texts.stream().map(row::cell).toList();
    }

    /** The series of a row, one for each of {@link #values}. */
    List<Series> series(CsvRow row, boolean timesRepeat) {
        List<Integer> labels = timesRepeat || nameColumn >= 0 ? texts : constants;
        if (known.size() * values.size() > MAX_CACHED) {
            known.clear();
        }
        return known.computeIfAbsent(labels.stream().map(row::cell).toList(), key -> newSeries(row, labels));
    }

    private List<Series> newSeries(CsvRow row, List<Integer> labelColumns) {
        Map<String, String> labels = new HashMap<>();
        for (int column : labelColumns) {
            if (header.cell(column).matches("(?i)labels|tags")) {
                PAIR.matcher(row.cell(column))
                        .results()
                        .forEach(pair ->
                                labels.put(pair.group(1), Objects.requireNonNullElse(pair.group(2), pair.group(3))));
            } else if (column != nameColumn) {
                labels.put(header.cell(column).replaceAll("\\W+", "_"), row.cell(column));
            }
        }
        String measurement = labels.remove("_measurement");
        List<Series> series = new ArrayList<>();
        Set<Series> taken = new HashSet<>();
        for (int column : values) {
            Series named = Series.parse(
                    nameColumn < 0
                            ? header.cell(column)
                            : (measurement == null ? "" : measurement + "_") + row.cell(nameColumn));
            Map<String, String> all = new HashMap<>(labels);
            all.putAll(named.labels());
            if (!taken.add(named)) {
                all.put("column", Integer.toString(column + 1));
            }
            series.add(Series.of(named.name(), all).interned());
        }
        return series;
    }
}
