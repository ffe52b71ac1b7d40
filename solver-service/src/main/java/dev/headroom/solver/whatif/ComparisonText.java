package dev.headroom.solver.whatif;

import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.solver.text.TextTable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Two sides in words and in tables. */
record ComparisonText(ScenarioResult before, ScenarioResult after) {

    String headline() {
        ScenarioResult.Limit limit = after.capacity();
        String room = limit == null
                ? ""
                : RoundedNumbers.times(limit.loadFactor()) + " that traffic"
                        + (limit.interval() == null ? "" : " (" + RoundedNumbers.range(limit.interval()) + ")") + ": "
                        + RoundedNumbers.number(limit.throughput()) + " requests/s.";
        if (after.saturated()) {
            return after.bottleneck() + " saturates. The system could take only " + room;
        }
        if (after.throughput() == 0) {
            return "There would be no traffic.";
        }
        List<String> broken = after.workloads().keySet().stream()
                .filter(name -> Boolean.FALSE.equals(
                        Objects.requireNonNull(after.workloads().get(name)).meetsObjectives()))
                .toList();
        String was = RoundedNumbers.seconds(before.responseTime());
        String is = RoundedNumbers.seconds(after.responseTime());
        return "Mean response time " + (was.equals(is) ? "stays at " : "goes from " + was + " to ") + is + ". "
                + (broken.isEmpty() ? "" : "The objective breaks for " + String.join(", ", broken) + ". ")
                + (limit == null ? "Nothing fills." : after.bottleneck() + " fills first, at " + room);
    }

    String text() {
        TextTable table = new TextTable("", "before", "after");
        row(table, "requests/s", side -> RoundedNumbers.number(side.throughput()));
        row(
                table,
                "capacity, requests/s",
                side -> side.capacity() == null
                        ? null
                        : RoundedNumbers.number(side.capacity().throughput()));
        row(table, "bottleneck", ScenarioResult::bottleneck);
        for (String name : names(ScenarioResult::workloads)) {
            row(
                    table,
                    name + " mean",
                    side -> of(side.workloads().get(name), times -> RoundedNumbers.seconds(times.responseTime())));
            row(
                    table,
                    name + " p95",
                    side -> of(side.workloads().get(name), times -> RoundedNumbers.seconds(times.p95())));
        }
        for (String name : names(ScenarioResult::resources)) {
            row(
                    table,
                    name + " busy",
                    side -> of(
                            side.resources().get(name),
                            use -> RoundedNumbers.percent(use.utilization())
                                    + (use.servers() == null ? "" : " of " + RoundedNumbers.number(use.servers()))));
        }
        return table.text();
    }

    private Set<String> names(Function<ScenarioResult, Map<String, ?>> part) {
        Set<String> names = new LinkedHashSet<>(part.apply(after).keySet());
        names.addAll(part.apply(before).keySet());
        return names;
    }

    private void row(TextTable table, String label, Function<ScenarioResult, @Nullable String> cell) {
        table.row(
                label,
                Objects.requireNonNullElse(cell.apply(before), "-"),
                Objects.requireNonNullElse(cell.apply(after), "-"));
    }

    private static <T> @Nullable String of(@Nullable T part, Function<T, String> text) {
        return part == null ? null : text.apply(part);
    }
}
