package dev.headroom.alerting.delivery;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes alerts on to every Alertmanager of a cluster, and keeps them there by resending.
 *
 * <p>Give it every record of the alerts and projections topics, from their start, and call {@link #deliver} every
 * few seconds from one thread. It stores nothing, and every instance may run one: Alertmanager drops the repeats.
 */
public final class AlertmanagerDelivery {
    private final Clock clock;
    private final BackfillAlertFilter filter;
    private final List<AlertResendQueue> queues;

    /**
     * @param alertmanagers base addresses, which may carry a user and a password
     * @param dashboard where notifications link to
     */
    public AlertmanagerDelivery(List<URI> alertmanagers, @Nullable URI dashboard, Clock clock) {
        this.clock = clock;
        filter = new BackfillAlertFilter(clock.instant());
        HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(AlertmanagerClient.TIMEOUT)
                .build();
        queues = alertmanagers.stream()
                .map(address -> new AlertResendQueue(new AlertmanagerClient(client, address, dashboard)))
                .toList();
    }

    public void accept(Alert alert) {
        filter.accept(alert, clock.instant());
    }

    /**
     * Projections tell whether a system keeps up with the clock, and when it falls silent.
     *
     * @param written when the projection was put on its topic
     */
    public void accept(Projection projection, Instant written) {
        filter.accept(projection, written, clock.instant());
    }

    /** The starts and ends of silences that {@link #deliver} has noticed since the last call. No stage can write these to the topic. */
    public List<Alert> silences() {
        return filter.unpublishedSilences(clock.instant());
    }

    /** Sends what is due. Returns a line for the log for each Alertmanager that began to fail or recovered. */
    public List<String> deliver() {
        Instant now = clock.instant();
        List<Alert> news = filter.news(now);
        List<String> lines = new ArrayList<>();
        for (AlertResendQueue queue : queues) {
            news.forEach(queue::put);
            queue.flush(now).ifPresent(lines::add);
        }
        return lines;
    }

    /** How many Alertmanagers refused or missed the last attempt. */
    public int failing() {
        return (int) queues.stream().filter(AlertResendQueue::failing).count();
    }
}
