package dev.headroom.alerting;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.PendingLoss;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.ScalingOutlook;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Resource;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Plays projections of a shop through the stage, a minute apart, resuming it from its snapshot before each. */
public final class ProjectionSequence {
    public static final Instant START = Instant.parse("2027-01-04T00:00:00Z");

    final List<Alert> written = new ArrayList<>();
    Assessment.Status status = Assessment.Status.VALIDATED;
    double cpuFillsAt = 2;
    double diskFillsAt = 4;
    double servers = 1;
    ScalingOutlook scaling;
    List<PendingLoss> losses = List.of();
    double requested = 0.8;
    String disk = "disk";
    Forecast forecast = Forecast.none("Too little history.");
    List<ObjectiveOutlook> objectives = List.of();
    List<Assessment.Drift> drifts = List.of();
    List<Window.Missing> missing = List.of();
    Instant now = START;
    private byte[] snapshot;

    ProjectionSequence play(int windows) {
        for (int i = 0; i < windows; i++) {
            now = now.plusSeconds(60);
            Stage<Projection, Alert> stage = AlertStage.FACTORY.resume("shop", snapshot);
            written.addAll(stage.accept(at(now)));
            snapshot = stage.snapshot();
            drifts = List.of();
        }
        return this;
    }

    /** Such as "+BottleneckShift" for a firing and "-BottleneckShift" for its end. */
    List<String> events() {
        return written.stream()
                .map(a -> (a.endsAt() == null ? "+" : "-") + a.name().title())
                .toList();
    }

    List<String> events(Alert.Name name) {
        return events().stream().filter(event -> event.endsWith(name.title())).toList();
    }

    public Projection at(Instant moment) {
        return at(moment, moment);
    }

    public Projection at(Instant moment, Instant measured) {
        List<ResourceOutlook> resources = Stream.of(resource("cpu", cpuFillsAt), resource(disk, diskFillsAt))
                .sorted(Comparator.comparingDouble(r -> r.fillsAt().value()))
                .toList();
        Estimate limit = resources.get(0).fillsAt();
        return new Projection(
                1,
                "shop",
                moment,
                measured,
                60,
                new BaselineStatus(
                        status,
                        List.of("cpu is off by 40%."),
                        1,
                        START,
                        100,
                        100,
                        Map.of(),
                        List.of(),
                        Map.of(),
                        losses),
                resources.get(0).name(),
                new Projection.Capacity(limit.times(100), limit, 100, null, null, List.of(), null, null),
                resources,
                List.of(),
                objectives,
                null,
                forecast,
                List.of(),
                List.of(),
                drifts,
                missing,
                null,
                null,
                null,
                scaling);
    }

    private ResourceOutlook resource(String name, double load) {
        return new ResourceOutlook(
                name,
                Resource.Kind.QUEUE,
                servers,
                1 / load,
                1 / load,
                new Estimate(load, load * 0.9, load * 1.1),
                Map.of("browse", requested),
                1.0,
                null,
                null);
    }
}
