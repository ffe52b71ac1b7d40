package dev.headroom.solver.whatif;

import dev.headroom.contracts.projection.Figures;
import dev.headroom.solver.text.TextTable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Two sides in words and in tables. */
record SideBySide(Side before, Side after) {

    String headline() {
        Side.Limit limit = after.capacity();
        String room = limit == null
                ? ""
                : Figures.times(limit.loadFactor()) + " that traffic"
                        + (limit.interval() == null ? "" : " (" + Figures.range(limit.interval()) + ")") + ": "
                        + Figures.number(limit.throughput()) + " requests/s.";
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
        String was = Figures.seconds(before.responseTime());
        String is = Figures.seconds(after.responseTime());
        return "Mean response time " + (was.equals(is) ? "stays at " : "goes from " + was + " to ") + is + ". "
                + (broken.isEmpty() ? "" : "The objective breaks for " + String.join(", ", broken) + ". ")
                + (limit == null ? "Nothing fills." : after.bottleneck() + " fills first, at " + room);
    }

    String text() {
        TextTable table = new TextTable("", "before", "after");
        row(table, "requests/s", side -> Figures.number(side.throughput()));
        row(
                table,
                "capacity, requests/s",
                side -> side.capacity() == null
                        ? null
                        : Figures.number(side.capacity().throughput()));
        row(table, "bottleneck", Side::bottleneck);
        for (String name : names(Side::workloads)) {
            row(
                    table,
                    name + " mean",
                    side -> of(side.workloads().get(name), times -> Figures.seconds(times.responseTime())));
            row(table, name + " p95", side -> of(side.workloads().get(name), times -> Figures.seconds(times.p95())));
        }
        for (String name : names(Side::resources)) {
            row(
                    table,
                    name + " busy",
                    side -> of(
                            side.resources().get(name),
                            use -> Figures.percent(use.utilization())
                                    + (use.servers() == null ? "" : " of " + Figures.number(use.servers()))));
        }
        return table.text();
    }

    private Set<String> names(Function<Side, Map<String, ?>> part) {
        Set<String> names = new LinkedHashSet<>(part.apply(after).keySet());
        names.addAll(part.apply(before).keySet());
        return names;
    }

    private void row(TextTable table, String label, Function<Side, @Nullable String> cell) {
        table.row(
                label,
                Objects.requireNonNullElse(cell.apply(before), "-"),
                Objects.requireNonNullElse(cell.apply(after), "-"));
    }

    private static <T> @Nullable String of(@Nullable T part, Function<T, String> text) {
        return part == null ? null : text.apply(part);
    }
}
