package dev.headroom.alerting.delivery;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Tells alerts about the present from those about history, which are met in a backfill and on rereading the topic.
 *
 * <p>An alert is about the present if it has only just started, or if it is still firing once its system has caught up
 * with the clock. The two topics are read independently, so an old alert first waits a little for its resolution.
 */
final class Present {
    static final Duration SETTLING = Duration.ofSeconds(30);
    private static final Duration RECENT = Duration.ofMinutes(5);
    private static final Duration GIVEN_UP = Duration.ofDays(1);

    private final Instant started;
    private final Map<Alert.Identity, Waiting> waiting = new LinkedHashMap<>();
    private final Set<Alert.Identity> announced = new HashSet<>();
    private final List<Alert> news = new ArrayList<>();
    private final Map<String, Pulse> pulses = new LinkedHashMap<>();
    private final Map<String, Alert> silences = new HashMap<>();

    private record Waiting(Alert alert, Instant read) {}

    /** A system that has been seen keeping up with the clock: since when, and its last window. */
    private record Pulse(Instant since, Instant lastWindow, Duration lag) {
        Instant silentFrom() {
            return lastWindow.plus(lag);
        }
    }

    Present(Instant started) {
        this.started = started;
    }

    synchronized void accept(Alert alert, Instant now) {
        Instant end = alert.endsAt();
        if (end == null) {
            waiting.put(alert.identity(), new Waiting(alert, now));
            return;
        }
        Waiting unsent = waiting.remove(alert.identity());
        if (unsent != null && justStarted(unsent.alert(), now)) {
            news.add(unsent.alert());
        }
        if (announced.remove(alert.identity()) || isRecent(end, alert.system(), now)) {
            news.add(alert);
        }
    }

    synchronized void accept(Projection projection, Instant now) {
        Duration lag = RECENT.plusMillis(Math.round(3000 * projection.windowSeconds()));
        if (projection.at().plus(lag).isBefore(now)) {
            return;
        }
        Pulse last = pulses.get(projection.system());
        Alert silence = silences.remove(projection.system());
        if (silence != null) {
            news.add(silence.resolved(now));
        }
        pulses.put(
                projection.system(),
                new Pulse(last == null || silence != null ? now : last.since(), projection.at(), lag));
    }

    /** The firings and resolutions that concern the present and have not been returned before. */
    synchronized List<Alert> news(Instant now) {
        waiting.values().removeIf(entry -> {
            boolean due = justStarted(entry.alert(), now) || stillFiring(entry, now);
            if (due) {
                announced.add(entry.alert().identity());
                news.add(entry.alert());
            }
            return due;
        });
        pulses.entrySet().removeIf(entry -> watchForSilence(entry.getKey(), entry.getValue(), now));
        List<Alert> all = List.copyOf(news);
        news.clear();
        return all;
    }

    /** No stage can notice that event time has stopped, so this does. Returns whether to forget the system. */
    private boolean watchForSilence(String system, Pulse pulse, Instant now) {
        if (now.isAfter(pulse.silentFrom()) && !silences.containsKey(system)) {
            Alert alert = Alert.firing(
                    new Alert.Identity(Alert.Name.METRICS_MISSING, Map.of("system", system, "signals", "all")),
                    pulse.silentFrom(),
                    new Alert.Text(
                            system + " has stopped sending metrics.",
                            "Its last window ended at " + pulse.lastWindow() + ".",
                            "Check the metric source and Headroom's lag. Its answers are out of date until then."));
            silences.put(system, alert);
            news.add(alert);
        }
        if (!now.isAfter(pulse.silentFrom().plus(GIVEN_UP))) {
            return false;
        }
        news.add(Objects.requireNonNull(silences.remove(system)).resolved(now));
        return true;
    }

    private boolean justStarted(Alert alert, Instant now) {
        return !alert.startsAt().isBefore(started) && isRecent(alert.startsAt(), alert.system(), now);
    }

    private boolean stillFiring(Waiting entry, Instant now) {
        Pulse pulse = pulses.get(entry.alert().system());
        Instant settled = now.minus(SETTLING);
        return pulse != null
                && !now.isAfter(pulse.silentFrom())
                && !pulse.since().isAfter(settled)
                && !entry.read().isAfter(settled);
    }

    private boolean isRecent(Instant moment, String system, Instant now) {
        Pulse pulse = pulses.get(system);
        return !moment.plus(pulse == null ? RECENT : pulse.lag()).isBefore(now);
    }
}
