package dev.headroom.app.intake;

import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.DroppedSamples;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.Topics;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.SampleSink;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.ingest.window.filter.SeriesFilter;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The way from any live source, through the series filter, onto the samples topic. Thread-safe. */
public final class SampleIntake implements SampleSink {
    private static final Logger LOG = LoggerFactory.getLogger(SampleIntake.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final int MAX_REASONS_LOGGED = 10;

    private final SeriesFilter filter;
    private final AcknowledgedProducer producer;
    private final Clock clock;
    private final Counter received;
    private final Counter selected;
    private final Counter rejected;
    private final Counter mistimed;
    private final AtomicInteger reasonsLogged = new AtomicInteger();
    private final AtomicBoolean stalled = new AtomicBoolean();

    public SampleIntake(SeriesFilter filter, AcknowledgedProducer producer, Clock clock, MeterRegistry meters) {
        this.filter = filter;
        this.producer = producer;
        this.clock = clock;
        this.received = Counter.builder("headroom.received.samples")
                .description("Samples read from all sources.")
                .register(meters);
        this.selected = Counter.builder("headroom.selected.samples")
                .description("Samples that a signal selected and Kafka acknowledged.")
                .register(meters);
        this.rejected = OutgoingRecord.rejections("door", meters);
        this.mistimed = DroppedSamples.counter(DropReason.MISTIMED, meters);
    }

    public Instant now() {
        return clock.instant();
    }

    /** What is left of a group of samples after the series filter: small, so that it can wait for Kafka. */
    public record PendingDelivery(
            List<OutgoingRecord> records, int received, int selected, int mistimed, List<Rejection> rejections) {}

    public PendingDelivery pack(List<Sample> samples, List<Rejection> undecoded) {
        SeriesFilter.Admitted admitted = filter.admit(samples, now());
        List<Rejection> rejections = Stream.concat(undecoded.stream(), admitted.rejections().stream())
                .toList();
        List<OutgoingRecord> records = Stream.concat(
                        admitted.batches().stream().map(OutgoingRecord::of),
                        rejections.stream().map(OutgoingRecord::of))
                .toList();
        return new PendingDelivery(records, samples.size(), admitted.selected(), admitted.refused(), rejections);
    }

    /** For senders that retry by themselves: returns once Kafka has everything, or throws. */
    public void offer(PendingDelivery delivery) throws IOException, InterruptedException {
        producer.send(delivery.records());
        count(delivery);
    }

    /** For sources that we pull: waits for as long as Kafka is away, so that nothing read is lost. */
    void sendUntilAcknowledged(PendingDelivery delivery) {
        sendUntilAcknowledged(delivery.records());
        count(delivery);
    }

    void sendUntilAcknowledged(List<OutgoingRecord> records) {
        try {
            while (!sent(records)) {
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopping");
        }
    }

    private boolean sent(List<OutgoingRecord> records) throws InterruptedException {
        try {
            producer.send(records);
            if (!records.isEmpty() && stalled.getAndSet(false)) {
                LOG.info("Kafka is taking samples again.");
            }
            return true;
        } catch (IOException e) {
            if (!stalled.getAndSet(true) && !Thread.currentThread().isInterrupted()) {
                LOG.warn("{} Trying again.", e.getMessage());
            }
            return false;
        }
    }

    @Override
    public void accept(List<Sample> samples) {
        sendUntilAcknowledged(pack(samples, List.of()));
    }

    @Override
    public void reject(Rejection rejection) {
        sendUntilAcknowledged(pack(List.of(), List.of(rejection)));
    }

    @Override
    public void note(String message) {
        LOG.info("{}", message);
    }

    @Override
    public void warn(String message) {
        LOG.warn("{}", message);
    }

    /** Tells the windows what time it is, so that a silent source shows as gaps. One that fails is not sent late. */
    void heartbeat() throws InterruptedException {
        sent(filter.heartbeat(now()).stream().map(OutgoingRecord::of).toList());
    }

    /** What keeps samples from becoming windows, a line each. */
    List<String> lacking() {
        if (received.count() == 0) {
            return List.of("No sample has come yet.");
        }
        return filter.systems().isEmpty()
                ? List.of(
                        "Samples are coming, but none shows a system that Headroom knows. 'headroom discover' says what is missing.")
                : filter.unmatched();
    }

    private void count(PendingDelivery delivery) {
        received.increment(delivery.received());
        selected.increment(delivery.selected());
        mistimed.increment(delivery.mistimed());
        rejected.increment(delivery.rejections().size());
        delivery.rejections().stream().findFirst().ifPresent(first -> {
            if (reasonsLogged.getAndUpdate(n -> Math.min(n + 1, MAX_REASONS_LOGGED)) < MAX_REASONS_LOGGED) {
                LOG.warn("Rejected {}: {} (See {}.)", first.source(), first.reason(), Topics.REJECTED);
            }
        });
    }
}
