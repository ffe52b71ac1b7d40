package dev.headroom.app.intake;

import dev.headroom.app.kafka.DroppedSamples;
import dev.headroom.app.kafka.Outbox;
import dev.headroom.app.kafka.Outgoing;
import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.Topics;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Sink;
import dev.headroom.ingest.window.Door;
import dev.headroom.ingest.window.Outcome;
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

/** The way from any live source, through the door, onto the samples topic. Thread-safe. */
public final class Intake implements Sink {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final int MAX_REASONS_LOGGED = 10;

    private final Door door;
    private final Outbox outbox;
    private final Clock clock;
    private final Counter received;
    private final Counter selected;
    private final Counter rejected;
    private final Counter mistimed;
    private final AtomicInteger reasonsLogged = new AtomicInteger();
    private final AtomicBoolean stalled = new AtomicBoolean();

    public Intake(Door door, Outbox outbox, Clock clock, MeterRegistry meters) {
        this.door = door;
        this.outbox = outbox;
        this.clock = clock;
        this.received = Counter.builder("headroom.received.samples")
                .description("Samples read from all sources.")
                .register(meters);
        this.selected = Counter.builder("headroom.selected.samples")
                .description("Samples that a signal selected and Kafka acknowledged.")
                .register(meters);
        this.rejected = Outgoing.rejections("door", meters);
        this.mistimed = DroppedSamples.counter(Outcome.Cause.MISTIMED, meters);
    }

    public Instant now() {
        return clock.instant();
    }

    /** What is left of a group of samples after the door: small, so that it can wait for Kafka. */
    public record Parcel(
            List<Outgoing> records, int received, int selected, int mistimed, List<Rejection> rejections) {}

    public Parcel pack(List<Sample> samples, List<Rejection> undecoded) {
        Door.Admitted admitted = door.admit(samples, now());
        List<Rejection> rejections = Stream.concat(undecoded.stream(), admitted.rejections().stream())
                .toList();
        List<Outgoing> records = Stream.concat(
                        admitted.batches().stream().map(Outgoing::of),
                        rejections.stream().map(Outgoing::of))
                .toList();
        return new Parcel(records, samples.size(), admitted.selected(), admitted.refused(), rejections);
    }

    /** For senders that retry by themselves: returns once Kafka has everything, or throws. */
    public void offer(Parcel parcel) throws IOException, InterruptedException {
        outbox.send(parcel.records());
        count(parcel);
    }

    /** For sources that we pull: waits for as long as Kafka is away, so that nothing read is lost. */
    void insist(Parcel parcel) {
        insist(parcel.records());
        count(parcel);
    }

    void insist(List<Outgoing> records) {
        try {
            while (!sent(records)) {
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("stopping");
        }
    }

    private boolean sent(List<Outgoing> records) throws InterruptedException {
        try {
            outbox.send(records);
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
        insist(pack(samples, List.of()));
    }

    @Override
    public void reject(Rejection rejection) {
        insist(pack(List.of(), List.of(rejection)));
    }

    @Override
    public void note(String message) {
        LOG.info("{}", message);
    }

    /** Tells the windows what time it is, so that a silent source shows as gaps. One that fails is not sent late. */
    void heartbeat() throws InterruptedException {
        sent(door.heartbeat(now()).stream().map(Outgoing::of).toList());
    }

    /** What keeps samples from becoming windows, a line each. */
    List<String> lacking() {
        if (received.count() == 0) {
            return List.of("No sample has come yet.");
        }
        return door.systems().isEmpty()
                ? List.of(
                        "Samples are coming, but none shows a system that Headroom knows. 'headroom discover' says what is missing.")
                : door.unmatched();
    }

    private void count(Parcel parcel) {
        received.increment(parcel.received());
        selected.increment(parcel.selected());
        mistimed.increment(parcel.mistimed());
        rejected.increment(parcel.rejections().size());
        parcel.rejections().stream().findFirst().ifPresent(first -> {
            if (reasonsLogged.getAndUpdate(n -> Math.min(n + 1, MAX_REASONS_LOGGED)) < MAX_REASONS_LOGGED) {
                LOG.warn("Rejected {}: {} (See {}.)", first.source(), first.reason(), Topics.REJECTED);
            }
        });
    }
}
