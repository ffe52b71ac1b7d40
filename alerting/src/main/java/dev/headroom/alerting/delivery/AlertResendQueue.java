package dev.headroom.alerting.delivery;

import dev.headroom.contracts.alert.Alert;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What one Alertmanager is owed.
 *
 * <p>Alertmanager tells nobody of an alert that resolves before its group's first notification. So one that fired and
 * resolved during an outage is first kept firing there for a while, and only then resolved.
 */
final class AlertResendQueue {
    private static final Duration RESEND = Duration.ofMinutes(1);
    static final Duration SHORTEST_FIRING = Duration.ofMinutes(2);
    private static final Duration RESEND_RESOLVED_FOR = Duration.ofMinutes(5);
    private static final Duration LEASE = Duration.ofMinutes(15);
    private static final int BATCH = 200;

    private final AlertmanagerClient alertmanager;
    private final Map<Alert.Identity, Item> items = new LinkedHashMap<>();
    private volatile boolean failing;

    private static final class Item {
        private Alert alert;
        private Instant due = Instant.MIN;
        private Instant firingUntil;
        private Instant keptUntil = Instant.MAX;

        Item(Alert alert) {
            this.alert = alert;
            firingUntil = alert.endsAt() == null ? Instant.MAX : Instant.MIN;
        }

        AlertmanagerClient.AlertToSend posting(Instant now) {
            Instant end = alert.endsAt();
            return new AlertmanagerClient.AlertToSend(
                    alert, end == null || now.isBefore(firingUntil) ? now.plus(LEASE) : end);
        }

        void sent(Instant now) {
            due = now.plus(RESEND);
            if (firingUntil.equals(Instant.MAX)) {
                firingUntil = now.plus(SHORTEST_FIRING);
            } else if (alert.endsAt() != null && !now.isBefore(firingUntil) && keptUntil.equals(Instant.MAX)) {
                keptUntil = now.plus(RESEND_RESOLVED_FOR);
            }
        }
    }

    AlertResendQueue(AlertmanagerClient alertmanager) {
        this.alertmanager = alertmanager;
    }

    void put(Alert alert) {
        Item item = items.get(alert.identity());
        if (item == null || alert.endsAt() == null) {
            items.put(alert.identity(), new Item(alert));
        } else {
            item.alert = alert;
            item.due = Instant.MIN;
        }
    }

    /** Sends what is due, and returns a line for the log if the Alertmanager's health changed. */
    Optional<String> flush(Instant now) {
        items.values().removeIf(item -> now.isAfter(item.keptUntil));
        List<Item> due =
                items.values().stream().filter(item -> !now.isBefore(item.due)).toList();
        boolean failed = failing;
        try {
            for (int from = 0; from < due.size(); from += BATCH) {
                List<Item> batch = due.subList(from, Math.min(due.size(), from + BATCH));
                alertmanager.post(batch.stream().map(item -> item.posting(now)).toList());
                batch.forEach(item -> item.sent(now));
            }
            failing = false;
            return failed && !due.isEmpty() ? Optional.of(alertmanager + " takes alerts again.") : Optional.empty();
        } catch (IOException e) {
            failing = true;
            String cause = Objects.requireNonNullElse(e.getMessage(), "no connection");
            return failed
                    ? Optional.empty()
                    : Optional.of(alertmanager + " took no alerts (" + cause + "). They are kept and sent again.");
        }
    }

    boolean failing() {
        return failing;
    }
}
