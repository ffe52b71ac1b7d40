package dev.headroom.app.live;

import dev.headroom.alerting.delivery.AlertmanagerDelivery;
import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.app.kafka.RestartingThread;
import dev.headroom.app.kafka.TopicFollower;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.solver.fleet.AbridgedProjection;
import dev.headroom.solver.fleet.FleetState;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What comes out of the pipeline, read back from its topics: the fleet's view, the log's lines, and alert delivery. */
final class OutputTopicsReader {
    private static final Logger LOG = LoggerFactory.getLogger(OutputTopicsReader.class);
    private static final Duration DELIVERY_INTERVAL = Duration.ofSeconds(2);
    /** With more systems than this, a restart would fill the log with what the dashboard shows better. */
    private static final int MAX_LINES_ON_RESUMING = 10;

    private final FleetState fleet;
    private final AcknowledgedProducer producer;
    private final List<OutgoingRecord> unsent = new ArrayList<>();
    private final AlertmanagerDelivery delivery;
    private final ProjectionLogFilter logFilter = new ProjectionLogFilter();
    private final TopicFollower projections;
    private final TopicFollower alerts;
    private int linesOnResuming;

    OutputTopicsReader(
            KafkaCluster cluster,
            AcknowledgedProducer producer,
            FleetState fleet,
            WholeProjections wholeProjections,
            AlertmanagerDelivery delivery,
            BooleanSupplier stagesRunning,
            MeterRegistry meters) {
        this.fleet = fleet;
        this.producer = producer;
        this.delivery = delivery;
        this.projections = TopicFollower.latestByKey(
                cluster,
                Topics.PROJECTIONS,
                stagesRunning,
                (record, fresh) -> parse(record.value(), AbridgedProjection::read)
                        .ifPresent(p -> accept(
                                p,
                                wholeProjections.keep(p.system(), record),
                                Instant.ofEpochMilli(record.timestamp()),
                                fresh)));
        this.alerts = TopicFollower.everyRecord(
                cluster,
                Topics.ALERTS,
                (record, fresh) -> parse(record.value(), json -> Json.read(json, Alert.class))
                        .ifPresent(a -> accept(a, fresh)));
        Gauge.builder("headroom.alertmanagers.failing", delivery, AlertmanagerDelivery::failing)
                .description("Alertmanagers that refused or missed the last delivery.")
                .strongReference(true)
                .register(meters);
    }

    List<RestartingThread> start() {
        return List.of(
                RestartingThread.start("reading projections", projections),
                RestartingThread.start("reading alerts", alerts),
                RestartingThread.every(DELIVERY_INTERVAL, "delivering alerts", () -> {
                    // Half-read history would send alerts whose resolution is still to be read.
                    if (caughtUp()) {
                        delivery.deliver().forEach(line -> LOG.warn("{}", line));
                    }
                }),
                RestartingThread.every(DELIVERY_INTERVAL, "publishing silences", this::publishSilences));
    }

    private void publishSilences() throws IOException, InterruptedException {
        if (caughtUp()) {
            delivery.silences().forEach(alert -> unsent.add(OutgoingRecord.json(Topics.ALERTS, alert.system(), alert)));
            producer.send(unsent);
            unsent.clear();
        }
    }

    boolean caughtUp() {
        return projections.caughtUp() && alerts.caughtUp();
    }

    private void accept(Projection projection, Supplier<Projection> whole, Instant written, boolean fresh) {
        fleet.accept(projection, written, whole);
        delivery.accept(projection, written);
        if (logFilter.worthTelling(projection) && (fresh || linesOnResuming++ < MAX_LINES_ON_RESUMING)) {
            fleet.headline(projection.system())
                    .ifPresent(headline -> LOG.info("{}{}", headline, trust(projection.baseline())));
        }
    }

    /** A headline says only that a baseline is provisional, or why there is none. */
    private static String trust(BaselineStatus baseline) {
        return switch (baseline.status()) {
            case VALIDATED -> " The baseline is validated.";
            case PROVISIONAL ->
                baseline.reasons().isEmpty() ? "" : " " + baseline.reasons().get(0);
            case NONE -> "";
        };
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

    private static <T> Optional<T> parse(byte[] json, Function<byte[], T> reader) {
        try {
            return Optional.of(reader.apply(json));
        } catch (BadInputException e) {
            LOG.warn("Passed over a record that is {}", e.getMessage());
            return Optional.empty();
        }
    }
}
