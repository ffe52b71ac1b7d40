package dev.headroom.alerting.delivery;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.LastSeen;
import dev.headroom.contracts.projection.Projection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells alerts about the present from those about history, which are met in a backfill and on rereading the topic.
 *
 * <p>An alert is about the present if it has only just started, or if it is still firing once its system keeps up with
 * the clock, and until that system is gone. The two topics are read independently, so an old alert first waits a
 * little for its resolution.
 */
final class BackfillAlertFilter {
    private static final Duration SETTLING = Duration.ofSeconds(30);
    private static final Duration RECENT = Duration.ofMinutes(5);
    private static final Duration LONGEST_LAG = Duration.ofHours(1);

    private static final Duration LONGEST_SILENCE = Duration.ofDays(1);

    private final Instant started;
    private final Map<Alert.Identity, Waiting> waiting = new LinkedHashMap<>();
    private final Map<Alert.Identity, Alert> announced = new LinkedHashMap<>();
    private final List<Alert> news = new ArrayList<>();
    private final Map<String, Instant> lastWritten = new HashMap<>();
    private final Map<String, Live> live = new LinkedHashMap<>();
    private final Map<String, Alert> silences = new HashMap<>();

    private final Map<String, Alert> published = new LinkedHashMap<>();

    private record Waiting(Alert alert, Instant read) {}

    /** A system that has been seen keeping up with the clock: since when, and its last projection that did. */
    private record Live(Instant since, Instant lastWindow, Instant written, LastSeen lastSeen) {
        Instant overdueFrom() {
            return written.plus(lastSeen.patience());
        }

        /** How old, in event time, its news can be. */
        Duration newsAge() {
            return Duration.between(lastWindow, overdueFrom());
        }
    }

    BackfillAlertFilter(Instant started) {
        this.started = started;
    }

    synchronized void accept(Alert alert, Instant now) {
        Instant end = alert.endsAt();
        if (isSilence(alert)) {
            adopt(alert);
            return;
        }
        if (end == null) {
            waiting.put(alert.identity(), new Waiting(alert, now));
            return;
        }
        Waiting unsent = waiting.remove(alert.identity());
        if (unsent != null && justStarted(unsent.alert(), now)) {
            news.add(unsent.alert());
        }
        if (announced.remove(alert.identity()) != null || isRecent(end, alert.system(), now)) {
            news.add(alert);
        }
    }

    private static boolean isSilence(Alert alert) {
        return alert.name() == Alert.Name.METRICS_MISSING
                && "all".equals(alert.labels().get("signals"));
    }

    /** A silence that another instance, or an earlier run, has put on the topic. */
    private void adopt(Alert silence) {
        if (silence.endsAt() == null) {
            published.put(silence.system(), silence);
        } else {
            published.remove(silence.system());
        }
    }

    /** What the topic lacks: silences that have begun or ended, and the end of any that ended while no instance ran. */
    synchronized List<Alert> unpublishedSilences(Instant now) {
        List<Alert> records = new ArrayList<>();
        silences.forEach((system, silence) -> {
            if (published.putIfAbsent(system, silence) == null) {
                records.add(silence);
            }
        });
        for (Alert silence : List.copyOf(published.values())) {
            Instant heard = lastWritten.get(silence.system());
            boolean over = (heard != null && heard.isAfter(silence.startsAt()))
                    || now.isAfter(silence.startsAt().plus(LONGEST_SILENCE));
            if (over && !silences.containsKey(silence.system())) {
                published.remove(silence.system());
                records.add(silence.resolved(now));
            }
        }
        return records;
    }

    synchronized void accept(Projection projection, Instant written, Instant now) {
        String system = projection.system();
        LastSeen lastSeen = LastSeen.of(projection, written);
        if (!keepsUp(projection, written, lastWritten.put(system, written), lastSeen)
                || now.isAfter(lastSeen.goneFrom())) {
            return;
        }
        Live last = live.get(system);
        boolean unbroken = last != null && !written.isAfter(last.overdueFrom());
        live.put(system, new Live(last != null && unbroken ? last.since() : now, projection.at(), written, lastSeen));
        endSilence(system, now);
    }

    /** Windows of a source that lags are old too, but they have to be waited for, which those of a backfill do not. */
    private static boolean keepsUp(
            Projection projection, Instant written, @Nullable Instant before, LastSeen lastSeen) {
        boolean waitedFor = before != null
                && Duration.between(before, written).toMillis() / 1000.0 >= projection.windowSeconds() / 2;
        Instant at = projection.at();
        return !written.isAfter(at.plus(lastSeen.patience())) || (waitedFor && !written.isAfter(at.plus(LONGEST_LAG)));
    }

    /** The firings and resolutions that concern the present and have not been returned before. */
    synchronized List<Alert> news(Instant now) {
        for (Map.Entry<String, Live> system : List.copyOf(live.entrySet())) {
            if (now.isAfter(system.getValue().lastSeen().goneFrom())) {
                giveUp(system.getKey(), now);
            } else {
                watchForSilence(system.getKey(), system.getValue(), now);
            }
        }
        waiting.values().removeIf(entry -> {
            boolean due = justStarted(entry.alert(), now) || stillFiring(entry, now);
            if (due) {
                announced.put(entry.alert().identity(), entry.alert());
                news.add(entry.alert());
            }
            return due;
        });
        List<Alert> all = List.copyOf(news);
        news.clear();
        return all;
    }

    /** No stage can notice that windows have stopped, so this does, unless it was Headroom itself that had stopped. */
    private void watchForSilence(String system, Live last, Instant now) {
        if (now.isAfter(last.overdueFrom())
                && now.isAfter(started.plus(last.lastSeen().patience()))
                && !silences.containsKey(system)) {
            Alert alert = Alert.firing(
                    new Alert.Identity(Alert.Name.METRICS_MISSING, Map.of("system", system, "signals", "all")),
                    last.overdueFrom(),
                    new Alert.Text(
                            system + " has stopped sending metrics.",
                            "Its last window ended at " + last.lastWindow() + ".",
                            "Check the metric source and Headroom's lag. If it was retired, its alerts end in a day."));
            silences.put(system, alert);
            news.add(alert);
        }
    }

    private void endSilence(String system, Instant now) {
        Alert silence = silences.remove(system);
        if (silence != null) {
            news.add(silence.resolved(now));
        }
    }

    /** The stage still holds the system's alerts as firing, so they wait to be sent again should it come back. */
    private void giveUp(String system, Instant now) {
        live.remove(system);
        endSilence(system, now);
        for (Alert alert : List.copyOf(announced.values())) {
            if (alert.system().equals(system)) {
                announced.remove(alert.identity());
                waiting.putIfAbsent(alert.identity(), new Waiting(alert, now));
                news.add(alert.resolved(now));
            }
        }
    }

    private boolean justStarted(Alert alert, Instant now) {
        return !alert.startsAt().isBefore(started) && isRecent(alert.startsAt(), alert.system(), now);
    }

    private boolean stillFiring(Waiting entry, Instant now) {
        Alert alert = entry.alert();
        Live system = live.get(alert.system());
        Instant settled = now.minus(SETTLING);
        if (system == null || system.since().isAfter(settled) || entry.read().isAfter(settled)) {
            return false;
        }
        boolean firedWhenLastHeard = !alert.startsAt().isAfter(system.lastWindow());
        return !now.isAfter(system.overdueFrom()) || (silences.containsKey(alert.system()) && firedWhenLastHeard);
    }

    private boolean isRecent(Instant moment, String system, Instant now) {
        Live known = live.get(system);
        return !moment.plus(known == null ? RECENT : known.newsAge()).isBefore(now);
    }
}
