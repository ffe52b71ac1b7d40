package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One system's firing alerts, and the runs of windows that are about to start or end one. */
final class FiringAlerts {
    /** How long an alert about a change stays up before the change counts as the new normal. */
    private static final Duration NEWS = Duration.ofHours(6);

    private final String system;
    private final Map<Alert.Identity, Alert> firing = new LinkedHashMap<>();
    private final List<Alert> changes = new ArrayList<>();
    private Map<Alert.Identity, Integer> earlier = new LinkedHashMap<>();
    private Map<Alert.Identity, Integer> running = new LinkedHashMap<>();

    record Streak(Alert.Identity alert, int windows) {}

    FiringAlerts(String system, List<Alert> alerts, List<Streak> streaks) {
        this.system = system;
        alerts.forEach(alert -> firing.put(alert.identity(), alert));
        streaks.forEach(streak -> earlier.put(streak.alert(), streak.windows()));
    }

    /** An alert of this system, with further labels as names and values in turn. */
    Alert.Identity identity(Alert.Name name, String... labels) {
        Map<String, String> all = new TreeMap<>();
        all.put("system", system);
        for (int i = 0; i < labels.length; i += 2) {
            all.put(labels[i], labels[i + 1]);
        }
        return new Alert.Identity(name, all);
    }

    boolean isFiring(Alert.Identity alert) {
        return firing.containsKey(alert);
    }

    /** Counts this window toward a change of the alert, and says whether that makes enough in a row. */
    boolean persists(Alert.Identity alert, int windows) {
        int streak = earlier.getOrDefault(alert, 0) + 1;
        if (streak < windows) {
            running.put(alert, streak);
        }
        return streak >= windows;
    }

    void fire(Alert.Identity identity, Instant at, Alert.Text text) {
        if (!isFiring(identity)) {
            Alert alert = Alert.firing(identity, at, text);
            firing.put(identity, alert);
            changes.add(alert);
        }
    }

    void resolve(Alert.Identity identity, Instant at) {
        Alert alert = firing.remove(identity);
        if (alert != null) {
            changes.add(alert.resolved(at));
        }
    }

    /** Resolves the alerts of one name that are no longer news. */
    void expire(Alert.Name name, Instant now) {
        for (Alert alert : firing(name)) {
            if (!now.isBefore(alert.startsAt().plus(NEWS))) {
                resolve(alert.identity(), now);
            }
        }
    }

    /** Ends the window: streaks that it did not continue are broken. Returns what fired and resolved in it. */
    List<Alert> close() {
        earlier = running;
        running = new LinkedHashMap<>();
        List<Alert> written = List.copyOf(changes);
        changes.clear();
        return written;
    }

    List<Alert> firing() {
        return List.copyOf(firing.values());
    }

    List<Alert> firing(Alert.Name name) {
        List<Alert> named = new ArrayList<>(firing.values());
        named.removeIf(alert -> alert.name() != name);
        return named;
    }

    List<Streak> streaks() {
        return earlier.entrySet().stream()
                .map(e -> new Streak(e.getKey(), e.getValue()))
                .toList();
    }
}
