package dev.headroom.app.live;

import dev.headroom.alerting.delivery.AlertmanagerDelivery;
import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Outbox;
import dev.headroom.app.kafka.Outgoing;
import dev.headroom.app.kafka.TopicTail;
import dev.headroom.app.kafka.Worker;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.solver.fleet.Fleet;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What comes out of the pipeline, read back from its topics: the fleet's view, the log's lines, and alert delivery. */
final class Answers {
    private static final Logger LOG = LoggerFactory.getLogger(Answers.class);
    private static final Duration DELIVERY_INTERVAL = Duration.ofSeconds(2);
    /** With more systems than this, a restart would fill the log with what the dashboard shows better. */
    private static final int MAX_LINES_ON_RESUMING = 10;

    private final Fleet fleet;
    private final Outbox outbox;
    private final List<Outgoing> unsent = new ArrayList<>();
    private final AlertmanagerDelivery delivery;
    private final Narrator narrator = new Narrator();
    private final TopicTail projections;
    private final TopicTail alerts;
    private int linesOnResuming;

    Answers(Cluster cluster, Outbox outbox, Fleet fleet, AlertmanagerDelivery delivery, MeterRegistry meters) {
        this.fleet = fleet;
        this.outbox = outbox;
        this.delivery = delivery;
        this.projections = TopicTail.latestByKey(
                cluster,
                Topics.PROJECTIONS,
                (record, fresh) -> parse(record.value(), Projection.class)
                        .ifPresent(p -> accept(p, Instant.ofEpochMilli(record.timestamp()), fresh)));
        this.alerts = TopicTail.everyRecord(
                cluster,
                Topics.ALERTS,
                (record, fresh) -> parse(record.value(), Alert.class).ifPresent(a -> accept(a, fresh)));
        Gauge.builder("headroom.alertmanagers.failing", delivery, AlertmanagerDelivery::failing)
                .description("Alertmanagers that refused or missed the last delivery.")
                .strongReference(true)
                .register(meters);
    }

    List<Worker> start() {
        return List.of(
                Worker.start("reading projections", projections),
                Worker.start("reading alerts", alerts),
                Worker.every(DELIVERY_INTERVAL, "delivering alerts", () -> {
                    // Half-read history would send alerts whose resolution is still to be read.
                    if (caughtUp()) {
                        delivery.deliver().forEach(line -> LOG.warn("{}", line));
                    }
                }),
                Worker.every(DELIVERY_INTERVAL, "publishing silences", this::publishSilences));
    }

    private void publishSilences() throws IOException, InterruptedException {
        if (caughtUp()) {
            delivery.silences().forEach(alert -> unsent.add(Outgoing.json(Topics.ALERTS, alert.system(), alert)));
            outbox.send(unsent);
            unsent.clear();
        }
    }

    boolean caughtUp() {
        return projections.caughtUp() && alerts.caughtUp();
    }

    private void accept(Projection projection, Instant written, boolean fresh) {
        fleet.accept(projection, written);
        delivery.accept(projection, written);
        if (narrator.worthTelling(projection) && (fresh || linesOnResuming++ < MAX_LINES_ON_RESUMING)) {
            fleet.system(projection.system()).ifPresent(view -> LOG.info("{}", view.headline()));
        }
    }

    private void accept(Alert alert, boolean fresh) {
        fleet.accept(alert);
        delivery.accept(alert);
        if (fresh && alert.endsAt() == null) {
            LOG.warn("{}", alert.line());
        } else if (fresh) {
            LOG.info("{}", alert.line());
        }
    }

    private static <T> Optional<T> parse(byte[] json, Class<T> type) {
        try {
            return Optional.of(Json.read(json, type));
        } catch (BadInputException e) {
            LOG.warn("Passed over a record that is {}", e.getMessage());
            return Optional.empty();
        }
    }
}
