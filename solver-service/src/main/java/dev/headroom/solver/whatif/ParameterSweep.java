package dev.headroom.solver.whatif;

import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.solver.text.TextTable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The answer at each of several values of one field. */
record ParameterSweep(String path, List<Row> rows) {
    private static final int MOST_VALUES = 500;

    record Row(double value, ScenarioResult result) {}

    /** Reads a list of values, or a range with both its ends. */
    static List<Double> values(DocumentField sweep) {
        sweep.settings("path", "values", "from", "to", "step").get("path").required();
        List<Double> values = new ArrayList<>();
        if (sweep.get("values").present()) {
            sweep.get("values").items().forEach(item -> values.add(item.seconds(0)));
        } else {
            double from = sweep.get("from").required().seconds(0);
            double to = sweep.get("to").required().seconds(from);
            double step = sweep.get("step").seconds(Math.abs(to - from) / 10);
            double steps = to == from ? 0 : Math.floor(Math.abs(to - from) / step + 1e-9);
            for (int i = 0; i <= Math.min(steps, MOST_VALUES); i++) {
                values.add(Double.parseDouble(
                        String.format(Locale.ROOT, "%.12g", from + Math.copySign(i * step, to - from))));
            }
        }
        if (values.isEmpty() || values.size() > MOST_VALUES) {
            sweep.problem("needs from 1 to " + MOST_VALUES + " values.");
        }
        return values;
    }

    /** @param raw plain numbers in seconds, with empty cells for the unbounded, rather than figures with units */
    TextTable table(boolean raw) {
        Set<String> workloads = new LinkedHashSet<>();
        Set<String> resources = new LinkedHashSet<>();
        rows.forEach(row -> workloads.addAll(row.result().workloads().keySet()));
        rows.forEach(row -> resources.addAll(row.result().resources().keySet()));
        List<String> headings = new ArrayList<>(List.of(path, "requests/s", "capacity", "bottleneck"));
        workloads.forEach(name -> headings.addAll(List.of(name + " mean", name + " p95")));
        resources.forEach(name -> headings.add(name + " busy"));
        TextTable table = new TextTable(headings);
        Function<@Nullable Double, String> time = raw ? ParameterSweep::plain : RoundedNumbers::seconds;
        Function<Double, String> rate = raw ? ParameterSweep::plain : RoundedNumbers::number;
        for (Row row : rows) {
            ScenarioResult side = row.result();
            List<String> cells = new ArrayList<>(List.of(
                    plain(row.value()),
                    rate.apply(side.throughput()),
                    side.capacity() == null ? "" : rate.apply(side.capacity().throughput()),
                    Objects.requireNonNullElse(side.bottleneck(), "")));
            for (String name : workloads) {
                ScenarioResult.Times times = side.workloads().get(name);
                cells.addAll(
                        times == null
                                ? List.of("", "")
                                : List.of(time.apply(times.responseTime()), time.apply(times.p95())));
            }
            for (String name : resources) {
                ScenarioResult.Use use = side.resources().get(name);
                double busy = use == null ? 0 : use.utilization();
                cells.add(raw ? plain(busy) : RoundedNumbers.percent(busy));
            }
            table.row(cells);
        }
        return table;
    }

    static String plain(@Nullable Double value) {
        return value == null
                ? ""
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
