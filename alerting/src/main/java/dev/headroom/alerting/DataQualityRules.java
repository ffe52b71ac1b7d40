package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Window;
import java.util.List;
import java.util.stream.Collectors;

/** {@code MetricsMissing} and {@code BaselineInvalid}: Headroom cannot answer as it should. */
final class DataQualityRules {
    private static final int WINDOWS_MISSING = 10;
    private static final int WINDOWS_INVALID = 30;
    private static final int WINDOWS_TO_RELEARN = 90;
    private static final int WINDOWS_TO_RESOLVE = 5;
    private static final int SIGNALS_NAMED = 5;

    private DataQualityRules() {}

    static void metricsMissing(Projection now, FiringAlerts alerts) {
        Alert.Identity alert = alerts.identity(Alert.Name.METRICS_MISSING);
        List<Window.Missing> missing = now.missing();
        if (alerts.isFiring(alert)) {
            resolveIf(missing.isEmpty(), alert, now, alerts);
        } else if (!missing.isEmpty() && alerts.persists(alert, WINDOWS_MISSING)) {
            List<Window.Missing> named = missing.stream().limit(SIGNALS_NAMED).toList();
            String names = named.stream().map(Window.Missing::name).distinct().collect(Collectors.joining(", "));
            String reasons = named.stream().map(Window.Missing::reason).collect(Collectors.joining(" "));
            alerts.fire(
                    alert,
                    now.at(),
                    new Alert.Text(
                            now.system() + " has no data for " + names
                                    + (missing.size() > named.size() ? " and others." : "."),
                            "Signals were missing in " + WINDOWS_MISSING + " windows in a row. " + reasons,
                            "Check that the service and its exporters are up; the log says why a scrape fails."
                                    + " If you use a config, check that its selectors still match."));
        }
    }

    /** A baseline is expected to be unvalidated for a while after a drift, which has an alert of its own. */
    static void baselineInvalid(Projection now, FiringAlerts alerts) {
        Alert.Identity alert = alerts.identity(Alert.Name.BASELINE_INVALID);
        int patience = alerts.firing(Alert.Name.DEMAND_DRIFT).isEmpty() ? WINDOWS_INVALID : WINDOWS_TO_RELEARN;
        if (alerts.isFiring(alert)) {
            resolveIf(now.validated(), alert, now, alerts);
        } else if (!now.validated() && alerts.persists(alert, patience)) {
            alerts.fire(
                    alert,
                    now.at(),
                    new Alert.Text(
                            now.system() + "'s baseline no longer matches its measurements.",
                            "It has not validated for " + patience + " windows. "
                                    + String.join(" ", now.baseline().reasons()),
                            "Do not act on its capacity figures until it validates again; capacity alerts are"
                                    + " suspended. The evidence gives the reasons, and the runbook says what to do about them."));
        }
    }

    private static void resolveIf(boolean well, Alert.Identity alert, Projection now, FiringAlerts alerts) {
        if (well && alerts.persists(alert, WINDOWS_TO_RESOLVE)) {
            alerts.resolve(alert, now.at());
        }
    }
}
