package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Figures;
import dev.headroom.contracts.projection.Projection;

/** {@code DemandDrift}: a workload asks more, or less, of a resource than it did. */
final class DriftRule {
    private static final String WORKLOAD = "workload";
    private static final String RESOURCE = "resource";

    private DriftRule() {}

    static void apply(Projection now, Ledger ledger) {
        for (Alert alert : ledger.firing(Alert.Name.DEMAND_DRIFT)) {
            if (!now.at().isBefore(alert.startsAt().plus(Ledger.NEWS))) {
                ledger.resolve(alert.identity(), now.at());
            }
        }
        for (Assessment.Drift drift : now.drifts()) {
            Alert.Identity alert =
                    ledger.identity(Alert.Name.DEMAND_DRIFT, WORKLOAD, drift.workload(), RESOURCE, drift.resource());
            boolean rose = drift.after() > drift.before();
            if (!ledger.isFiring(alert)) {
                ledger.fire(alert, now.at(), explain(now, drift, rose));
            }
        }
    }

    private static Alert.Text explain(Projection now, Assessment.Drift drift, boolean rose) {
        String size = drift.before() > 0 ? " (" + Figures.change(drift.after() / drift.before() - 1) + ")" : "";
        return new Alert.Text(
                drift.workload() + " now asks " + (rose ? "more" : "less") + " of " + drift.resource() + " on "
                        + now.system() + ".",
                "Its demand went from " + Figures.seconds(drift.before()) + " to " + Figures.seconds(drift.after())
                        + " a request" + size + " at about " + drift.since() + ". Load and mix do not explain it.",
                rose
                        ? "Check what was released or reconfigured then. Roll it back, or plan for the new cost."
                        : "Check that " + drift.workload() + " is not failing early. If not, capacity has grown.");
    }
}
