package dev.headroom.solver.fleet;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Figures;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.document.Spelling;
import dev.headroom.solver.text.TextTable;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One row for each service, with the least headroom at its busy hour first.
 *
 * @param unmodelled by name, the services that could not become systems, each with the reason and the remedy
 */
public record FleetTable(List<SystemView> systems, Map<String, String> unmodelled) {
    private static final String NONE = "-";

    /** For a terminal. Reasons are too long for a cell, so they follow the table. */
    public String text() {
        TextTable table = new TextTable(
                "service",
                "peak requests/s",
                "headroom",
                "90% interval",
                "fills first",
                "saturates",
                "replicas",
                "needed",
                "with one lost",
                "status");
        List<String> notes = new ArrayList<>();
        for (SystemView view : systems) {
            Projection now = view.projection();
            Projection.BusyHour peak = now.busyHour();
            Projection.Replicas replicas = now.replicas();
            Double lost = peak == null ? null : peak.withoutOneReplica();
            table.row(
                    now.system(),
                    peak == null ? NONE : Figures.number(peak.throughput()),
                    peak == null ? NONE : Figures.times(peak.loadFactor().value()),
                    peak == null ? NONE : Figures.range(peak.loadFactor()),
                    peak == null ? NONE : peak.bottleneck(),
                    Objects.toString(saturationDay(now), NONE),
                    replicas == null
                            ? NONE
                            : replicas.current() + (replicas.max() == null ? "" : " of " + replicas.max()),
                    peak == null ? NONE : Objects.toString(peak.requiredReplicas(), NONE),
                    lost == null ? NONE : Figures.times(lost),
                    Spelling.word(now.baseline().status()));
            if (!now.validated()) {
                notes.add(now.system() + ": " + reason(now));
            }
        }
        unmodelled.forEach((name, reason) -> {
            table.row(name, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, "none");
            notes.add(name + ": " + reason);
        });
        return table.text()
                + (notes.isEmpty() ? "" : "\n\n" + String.join("\n", notes).replaceAll("[\\p{Cc}&&[^\n]]", "?"));
    }

    /** For a spreadsheet: plain numbers, and an empty cell for what is not known. */
    public String csv() {
        TextTable table = new TextTable(
                "service",
                "peak_requests_per_second",
                "headroom",
                "headroom_low",
                "headroom_high",
                "fills_first",
                "saturates",
                "replicas",
                "max_replicas",
                "needed_replicas",
                "headroom_with_one_lost",
                "status",
                "reason");
        for (SystemView view : systems) {
            Projection now = view.projection();
            Projection.BusyHour peak = now.busyHour();
            Estimate room = peak == null ? null : peak.loadFactor();
            Projection.Replicas replicas = now.replicas();
            table.row(
                    now.system(),
                    cell(peak == null ? null : peak.throughput()),
                    cell(room == null ? null : room.value()),
                    cell(room == null ? null : room.low()),
                    cell(room == null ? null : room.high()),
                    cell(peak == null ? null : peak.bottleneck()),
                    cell(saturationDay(now)),
                    cell(replicas == null ? null : replicas.current()),
                    cell(replicas == null ? null : replicas.max()),
                    cell(peak == null ? null : peak.requiredReplicas()),
                    cell(peak == null ? null : peak.withoutOneReplica()),
                    Spelling.word(now.baseline().status()),
                    now.validated() ? "" : reason(now));
        }
        unmodelled.forEach((name, reason) -> table.row(name, "", "", "", "", "", "", "", "", "", "", "none", reason));
        return table.csv();
    }

    private static String cell(@Nullable Object value) {
        return Objects.toString(value, "");
    }

    private static @Nullable LocalDate saturationDay(Projection now) {
        Forecast.Moment moment = now.forecast().saturatesAt();
        return moment == null ? null : LocalDate.ofInstant(moment.value(), ZoneOffset.UTC);
    }

    private static String reason(Projection now) {
        return now.baseline().reasons().stream().findFirst().orElse("");
    }
}
