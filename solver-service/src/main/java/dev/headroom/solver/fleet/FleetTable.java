package dev.headroom.solver.fleet;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.contracts.projection.ScalingOutlook;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.solver.text.TextTable;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One row for each service, with the least headroom at its busy hour first.
 *
 * @param unmodelled by name, the services that could not become systems, each with the reason and the remedy
 */
public record FleetTable(List<SystemView> systems, Map<String, String> unmodelled) {
    /** A service's figures; those that are not known are empty. */
    private record Row(String service, Optional<SystemView> view, String reason) {
        Optional<Projection.BusyHour> peak() {
            return view.map(SystemView::projection).map(Projection::busyHour);
        }

        Optional<SystemView.Limit> limit() {
            return view.flatMap(SystemView::tightestLimit);
        }

        Optional<Estimate> headroom() {
            return limit().map(SystemView.Limit::loadFactor);
        }

        Optional<ScalingOutlook> scaling() {
            return view.map(SystemView::projection).map(Projection::scaling);
        }

        Optional<Projection.Replicas> replicas() {
            return view.map(SystemView::projection).map(Projection::replicas);
        }

        Optional<LocalDate> saturates() {
            return view.map(one -> one.projection().forecast().saturatesAt())
                    .map(moment -> LocalDate.ofInstant(moment.value(), ZoneOffset.UTC));
        }

        /** A row is no surer than the shared database that its headroom comes from. */
        String status() {
            return limit().filter(limit -> !limit.validated()).isPresent()
                    ? "provisional"
                    : view.map(one -> SpellingSuggestions.word(
                                    one.projection().baseline().status()))
                            .orElse("none");
        }

        List<String> warnings() {
            return view.map(ScalingNotes::warnings).orElse(List.of());
        }
    }

    private record Column(String heading, Function<Row, Optional<?>> cell) {}

    private static final List<Column> FOR_PEOPLE = List.of(
            new Column("service", row -> Optional.of(row.service())),
            new Column("peak requests/s", row -> row.peak().map(peak -> RoundedNumbers.number(peak.throughput()))),
            new Column("headroom", row -> row.headroom().map(room -> RoundedNumbers.times(room.value()))),
            new Column("90% interval", row -> row.headroom().map(RoundedNumbers::range)),
            new Column("fills first", row -> row.limit().map(SystemView.Limit::bottleneck)),
            new Column("saturates", Row::saturates),
            new Column(
                    "replicas",
                    row -> row.replicas()
                            .map(count -> count.current() + (count.max() == null ? "" : " of " + count.max()))),
            new Column("needed", row -> row.peak().map(Projection.BusyHour::requiredReplicas)),
            new Column(
                    "with one lost",
                    row -> row.peak()
                            .map(Projection.BusyHour::withoutOneReplica)
                            .map(RoundedNumbers::times)),
            new Column(
                    "spare cores",
                    row -> row.scaling().map(ScalingOutlook::spareCores).map(FleetTable::cores)),
            new Column("status", row -> Optional.of(row.status())));

    private static final List<Column> FOR_SPREADSHEETS = List.of(
            new Column("service", row -> Optional.of(row.service())),
            new Column("peak_requests_per_second", row -> row.peak().map(Projection.BusyHour::throughput)),
            new Column("headroom", row -> row.headroom().map(Estimate::value)),
            new Column("headroom_low", row -> row.headroom().map(Estimate::low)),
            new Column("headroom_high", row -> row.headroom().map(Estimate::high)),
            new Column("fills_first", row -> row.limit().map(SystemView.Limit::bottleneck)),
            new Column("saturates", Row::saturates),
            new Column("replicas", row -> row.replicas().map(Projection.Replicas::current)),
            new Column("max_replicas", row -> row.replicas().map(Projection.Replicas::max)),
            new Column("needed_replicas", row -> row.peak().map(Projection.BusyHour::requiredReplicas)),
            new Column("headroom_with_one_lost", row -> row.peak().map(Projection.BusyHour::withoutOneReplica)),
            new Column("headroom_with_a_node_lost", row -> row.scaling().map(ScalingOutlook::withoutOneNode)),
            new Column("headroom_with_a_zone_lost", row -> row.scaling().map(ScalingOutlook::withoutOneZone)),
            new Column("cpu_target", row -> row.scaling().map(ScalingOutlook::cpuTarget)),
            new Column("highest_cpu_target", row -> row.scaling().map(ScalingOutlook::highestCpuTarget)),
            new Column("spare_cores", row -> row.scaling().map(ScalingOutlook::spareCores)),
            new Column("status", row -> Optional.of(row.status())),
            new Column("reason", row -> Optional.of(row.reason())),
            new Column("warnings", row -> Optional.of(String.join(" ", row.warnings()))));

    /** For a terminal. Reasons and warnings are too long for a cell, so they follow the table. */
    public String text() {
        List<String> notes = new ArrayList<>();
        double spare = rows().flatMap(row -> row.scaling().map(ScalingOutlook::spareCores).stream())
                .mapToDouble(cores -> cores)
                .sum();
        if (spare > 0) {
            notes.add("In all, " + cores(spare) + " requested cores could be given back.");
        }
        rows().forEach(row -> Stream.concat(Stream.of(row.reason()), row.warnings().stream())
                .filter(note -> !note.isEmpty())
                .forEach(note -> notes.add(row.service() + ": " + note)));
        return table(FOR_PEOPLE, "-").text()
                + (notes.isEmpty() ? "" : "\n\n" + String.join("\n", notes).replaceAll("[\\p{Cc}&&[^\n]]", "?"));
    }

    /** For a spreadsheet: plain numbers, and an empty cell for what is not known. */
    public String csv() {
        return table(FOR_SPREADSHEETS, "").csv();
    }

    private TextTable table(List<Column> columns, String unknown) {
        TextTable table = new TextTable(columns.stream().map(Column::heading).toArray(String[]::new));
        rows().forEach(row -> table.row(columns.stream()
                .map(column -> column.cell().apply(row).map(String::valueOf).orElse(unknown))
                .toArray(String[]::new)));
        return table;
    }

    private Stream<Row> rows() {
        return Stream.concat(
                systems.stream()
                        .map(view -> new Row(view.projection().system(), Optional.of(view), reason(view.projection()))),
                unmodelled.entrySet().stream()
                        .map(service -> new Row(service.getKey(), Optional.empty(), service.getValue())));
    }

    private static String cores(double count) {
        return RoundedNumbers.number(Math.floor(10 * count) / 10);
    }

    private static String reason(Projection now) {
        return now.validated()
                ? ""
                : now.baseline().reasons().stream().findFirst().orElse("");
    }
}
