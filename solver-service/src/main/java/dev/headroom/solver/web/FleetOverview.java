package dev.headroom.solver.web;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.solver.fleet.FleetState;
import dev.headroom.solver.fleet.SystemView;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fleet in brief, least headroom first. */
record FleetOverview(int version, List<Entry> systems) {

    /** @param firing the names of the alerts that fire */
    record Entry(
            String system,
            Instant at,
            @Nullable Instant measuredAt,
            double windowSeconds,
            String headline,
            boolean silent,
            Assessment.Status status,
            @Nullable String bottleneck,
            Projection.@Nullable Capacity capacity,
            Projection.@Nullable BusyHour busyHour,
            Projection.@Nullable Replicas replicas,
            SystemView.@Nullable Limit tightestLimit,
            Forecast.@Nullable Moment saturatesAt,
            List<Alert.Name> firing) {}

    static FleetOverview of(FleetState fleet) {
        return new FleetOverview(
                1, fleet.systems().stream().map(FleetOverview::entry).toList());
    }

    private static Entry entry(SystemView view) {
        Projection now = view.projection();
        return new Entry(
                now.system(),
                now.at(),
                now.measuredAt(),
                now.windowSeconds(),
                view.headline(),
                view.silent(),
                now.baseline().status(),
                now.bottleneck(),
                now.capacity(),
                now.busyHour(),
                now.replicas(),
                view.tightestLimit().orElse(null),
                now.forecast().saturatesAt(),
                view.firing().stream().map(Alert::name).toList());
    }
}
