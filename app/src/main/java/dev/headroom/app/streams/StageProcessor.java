package dev.headroom.app.streams;

import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Outgoing;
import dev.headroom.contracts.Topics;
import dev.headroom.ingest.Rejections;
import dev.headroom.queueing.document.BadInputException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link Stage} for each system of a Streams task, each in a {@link Lane} of its own, so that a slow one falls
 * behind alone.
 *
 * <p>An input that a stage cannot take goes to the rejected topic, and the stage is resumed from before it.
 */
final class StageProcessor<I, O> extends ContextualProcessor<String, byte[], String, Outgoing> {
    private static final Logger LOG = LoggerFactory.getLogger(StageProcessor.class);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(50);

    private final Link<I, O> link;
    private final Crew crew;
    private final Timer time;
    private final Counter failures;
    private final Map<String, Lane<I, O>> lanes = new HashMap<>();
    private final Set<Lane<I, O>> behind = new LinkedHashSet<>();
    private final Set<String> warned = new HashSet<>();
    private Lane.@Nullable Task<I, O> task;
    private @Nullable Cancellable looking;

    StageProcessor(Link<I, O> link, Crew crew, MeterRegistry meters) {
        this.link = link;
        this.crew = crew;
        this.time = Timer.builder("headroom.stage")
                .description("Time that a stage took over its inputs, fits and solves included.")
                .tag("stage", link.stage().toString())
                .register(meters);
        this.failures = Outgoing.rejections(link.stage().toString(), meters);
    }

    /** Also called when an aborted transaction rolls the store back, so nothing in memory may outlive it. */
    @Override
    public void init(ProcessorContext<String, Outgoing> context) {
        close();
        super.init(context);
        Backlog backlog = new Backlog(store());
        task = new Lane.Task<>(link, crew, backlog, time, this::forward);
        backlog.open().forEach((number, input) -> {
            lane(input.system()).restore(input, number);
            behind.add(lane(input.system()));
        });
        lookWhileAnyIsBehind();
    }

    @Override
    public void process(Record<String, byte[]> record) {
        if (record.value() == null) {
            return;
        }
        String place = context()
                .recordMetadata()
                .map(at -> at.topic() + "-" + at.partition() + "@" + at.offset())
                .orElse(link.input());
        Input input = new Input(Objects.requireNonNullElse(record.key(), ""), place, record.value());
        if (record.key() == null) {
            reject(input, new BadInputException("the record has no key."));
        } else if (input.value().length > Cluster.MAX_VALUE_BYTES) {
            reject(
                    input,
                    new BadInputException("it is larger than the limit of " + (Cluster.MAX_RECORD_BYTES >> 20)
                            + " MB for a record."));
        } else {
            Lane<I, O> lane = lane(input.system());
            lane.take(input);
            if (lane.isBehind()) {
                behind.add(lane);
                lookWhileAnyIsBehind();
            }
        }
    }

    @Override
    public void close() {
        lanes.values().forEach(Lane::abandon);
        lanes.clear();
        behind.clear();
        lookWhileAnyIsBehind();
    }

    private Lane<I, O> lane(String system) {
        return lanes.computeIfAbsent(
                system, unused -> new Lane<>(Objects.requireNonNull(task), new Journal(store(), system)));
    }

    private KeyValueStore<String, byte[]> store() {
        return context().getStateStore(link.store());
    }

    /** No longer than that, since Streams commits a transaction after every look. */
    private void lookWhileAnyIsBehind() {
        if (looking == null && !behind.isEmpty()) {
            looking = context().schedule(LOOK_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> look());
        } else if (looking != null && behind.isEmpty()) {
            looking.cancel();
            looking = null;
        }
    }

    private void look() {
        behind.forEach(lane -> lane.advance(Duration.ZERO));
        behind.removeIf(lane -> !lane.isBehind());
        lookWhileAnyIsBehind();
    }

    private void forward(Input input, Step step) {
        if (step instanceof Step.Taken taken) {
            taken.outputs().forEach(this::forward);
        } else {
            reject(input, ((Step.Failed) step).cause());
        }
    }

    private void forward(Outgoing output) {
        context().forward(new Record<>(output.key(), output, context().currentSystemTimeMs()));
    }

    private void reject(Input input, Throwable failure) {
        String reason =
                failure instanceof BadInputException ? String.valueOf(failure.getMessage()) : failure.toString();
        failures.increment();
        if (warned.add(input.system())) {
            LOG.warn(
                    "{}: {} could not take {}: {} (This and any further ones go to {}.)",
                    input.system(),
                    link.stage(),
                    input.place(),
                    reason,
                    Topics.REJECTED);
            LOG.debug("The failure in full:", failure);
        }
        forward(Outgoing.of(Rejections.of(input.place(), reason, input.value())));
    }
}
