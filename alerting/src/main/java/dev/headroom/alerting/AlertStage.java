package dev.headroom.alerting;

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

    private final Ledger ledger;
    private Contest contest;
    private List<Assessment.Drift> drifts;
    private boolean everValidated;
    private DropRule drops;

    record Stored(
            int version,
            List<Alert> firing,
            List<Ledger.Streak> streaks,
            Contest contest,
            List<Assessment.Drift> drifts,
            boolean everValidated,
            @Nullable DropRule drops) {}

    private AlertStage(String system, byte @Nullable [] snapshot) {
        Stored stored = snapshot == null
                ? new Stored(FORMAT.version(), List.of(), List.of(), Contest.UNDECIDED, List.of(), false, null)
                : FORMAT.read(system, snapshot);
        ledger = new Ledger(system, stored.firing(), stored.streaks());
        contest = stored.contest();
        drifts = stored.drifts();
        everValidated = stored.everValidated();
        drops = Objects.requireNonNullElse(stored.drops(), DropRule.UNWATCHED);
    }

    @Override
    public List<Alert> accept(Projection projection) {
        everValidated |= projection.validated();
        EvidenceRules.metricsMissing(projection, ledger);
        drifts = DriftRule.apply(projection, drifts, ledger);
        if (everValidated) {
            EvidenceRules.baselineInvalid(projection, ledger);
        }
        contest = ShiftRule.apply(projection, contest, ledger);
        drops = drops.after(projection, ledger);
        SaturationRule.apply(projection, ledger);
        CapacityRules.objectives(projection, ledger);
        return ledger.close();
    }

    @Override
    public byte[] snapshot() {
        return Json.write(
                new Stored(FORMAT.version(), ledger.firing(), ledger.streaks(), contest, drifts, everValidated, drops));
    }
}
