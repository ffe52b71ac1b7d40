package dev.headroom.alerting;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.SnapshotFormat;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a system's projections into alerts, each written once when it fires and once when it resolves. */
public final class AlertStage implements Stage<Projection, Alert> {
    public static final Stage.Factory<Projection, Alert> FACTORY = AlertStage::new;

    private static final SnapshotFormat<Stored> FORMAT =
            SnapshotFormat.json("alerting", List.of(json -> Json.read(json, Stored.class)));

    private final FiringAlerts alerts;
    private BottleneckShiftDetector detector;
    private List<Assessment.Drift> drifts;
    private boolean everValidated;
    private CapacityDropRule drops;

    record Stored(
            int version,
            List<Alert> firing,
            List<FiringAlerts.Streak> streaks,
            @JsonProperty("contest") BottleneckShiftDetector detector,
            List<Assessment.Drift> drifts,
            boolean everValidated,
            @Nullable CapacityDropRule drops) {}

    private AlertStage(String system, byte @Nullable [] snapshot) {
        Stored stored = snapshot == null
                ? new Stored(
                        FORMAT.version(),
                        List.of(),
                        List.of(),
                        BottleneckShiftDetector.UNDECIDED,
                        List.of(),
                        false,
                        null)
                : FORMAT.read(system, snapshot);
        alerts = new FiringAlerts(system, stored.firing(), stored.streaks());
        detector = stored.detector();
        drifts = stored.drifts();
        everValidated = stored.everValidated();
        drops = Objects.requireNonNullElse(stored.drops(), CapacityDropRule.UNWATCHED);
    }

    @Override
    public List<Alert> accept(Projection projection) {
        everValidated |= projection.validated();
        DataQualityRules.metricsMissing(projection, alerts);
        drifts = DemandDriftRule.apply(projection, drifts, alerts);
        if (everValidated) {
            DataQualityRules.baselineInvalid(projection, alerts);
        }
        detector = BottleneckShiftRule.apply(projection, detector, alerts);
        drops = drops.after(projection, alerts);
        SaturationForecastRule.apply(projection, alerts);
        ObjectiveRule.objectives(projection, alerts);
        return alerts.close();
    }

    /** A later release's rules could fire on inputs that are replayed, where outputs are discarded, and that alert would never be sent. */
    @Override
    public boolean needsSnapshot() {
        return true;
    }

    @Override
    public byte[] snapshot() {
        return Json.write(new Stored(
                FORMAT.version(), alerts.firing(), alerts.streaks(), detector, drifts, everValidated, drops));
    }
}
