package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.RoundedNumbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code DemandDrift}: a workload asks more, or less, of a resource than it did. */
final class DemandDriftRule {
    /** How near to where it was a demand must return, as a share of the change, to count as rolled back. */
    private static final double UNDONE = 0.3;

    private DemandDriftRule() {}

    /** Takes and returns the drifts whose alerts fire. */
    static List<Assessment.Drift> apply(Projection now, List<Assessment.Drift> open, FiringAlerts alerts) {
        alerts.expire(Alert.Name.DEMAND_DRIFT, now.at());
        Map<Alert.Identity, Assessment.Drift> firing = new LinkedHashMap<>();
        open.forEach(drift -> firing.put(identity(drift, alerts), drift));
        firing.keySet().removeIf(alert -> !alerts.isFiring(alert));
        for (Assessment.Drift drift : now.drifts()) {
            Alert.Identity alert = identity(drift, alerts);
            Assessment.Drift first = firing.putIfAbsent(alert, drift);
            if (first == null) {
                alerts.fire(alert, now.at(), explain(now, drift));
            } else if (Math.abs(drift.after() - first.before()) <= UNDONE * Math.abs(first.after() - first.before())) {
                alerts.resolve(alert, now.at());
                firing.remove(alert);
            }
        }
        return List.copyOf(firing.values());
    }

    private static Alert.Identity identity(Assessment.Drift drift, FiringAlerts alerts) {
        return alerts.identity(Alert.Name.DEMAND_DRIFT, "workload", drift.workload(), "resource", drift.resource());
    }

    private static Alert.Text explain(Projection now, Assessment.Drift drift) {
        boolean rose = drift.after() > drift.before();
        String size = drift.before() > 0 ? " (" + RoundedNumbers.change(drift.after() / drift.before() - 1) + ")" : "";
        return new Alert.Text(
                drift.workload() + " now asks " + (rose ? "more" : "less") + " of " + drift.resource() + " on "
                        + now.system() + ".",
                "Its demand went from " + RoundedNumbers.seconds(drift.before()) + " to "
                        + RoundedNumbers.seconds(drift.after()) + " a request" + size + " at about " + drift.since()
                        + ". Load and mix do not explain it.",
                rose
                        ? "Check what was released or reconfigured then. Roll it back, or plan for the new cost."
                        : "Check that " + drift.workload() + " is not failing early. If not, capacity has grown.");
    }
}
