package dev.headroom.app.streams;

import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Outgoing;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.Topics;
import dev.headroom.ingest.Rejections;
import dev.headroom.queueing.document.BadInputException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link Stage} for each key of a Streams task, with its state in a {@link Journal}.
 *
 * <p>An input that a stage cannot take goes to the rejected topic, and the stage is resumed from before it.
 */
final class StageProcessor<I, O> extends ContextualProcessor<String, byte[], String, Outgoing> {
    private static final Logger LOG = LoggerFactory.getLogger(StageProcessor.class);
    private static final int MAX_OUTPUT_BYTES = Cluster.MAX_RECORD_BYTES - (64 << 10);

    private record Running<I, O>(Stage<I, O> stage, Journal journal) {}

    private final Link<I, O> link;
    private final Timer time;
    private final Counter failures;
    private final Map<String, Running<I, O>> running = new HashMap<>();
    private final Set<String> warned = new HashSet<>();

    StageProcessor(Link<I, O> link, MeterRegistry meters) {
        this.link = link;
        this.time = Timer.builder("headroom.stage")
                .description("Time that a stage took over its inputs, fits and solves included.")
                .tag("stage", link.stage().toString())
                .register(meters);
        this.failures = Counter.builder("headroom.rejected.records")
                .description("Records sent to headroom.rejected.")
                .tag("stage", link.stage().toString())
                .register(meters);
    }

    /** Also called when an aborted transaction rolls the store back, so nothing in memory may outlive it. */
    @Override
    public void init(ProcessorContext<String, Outgoing> context) {
        super.init(context);
        running.clear();
    }

    @Override
    public void process(Record<String, byte[]> record) {
        if (record.value() == null) {
            return;
        }
        long start = System.nanoTime();
        List<Outgoing> outputs;
        try {
            outputs = step(Objects.requireNonNull(record.key(), "the record has no key"), record.value());
        } catch (StreamsException kafkaItself) {
            throw kafkaItself;
        } catch (RuntimeException | StackOverflowError e) {
            running.remove(record.key());
            outputs = List.of(reject(record, e));
        }
        time.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        outputs.forEach(output -> context().forward(new Record<>(output.key(), output, record.timestamp())));
    }

    private List<Outgoing> step(String key, byte[] value) {
        I input = link.decode().apply(value);
        Running<I, O> current = running.computeIfAbsent(key, this::resume);
        List<Outgoing> outputs = new ArrayList<>();
        current.stage()
                .accept(input)
                .forEach(output -> outputs.addAll(link.route().apply(output)));
        if (outputs.stream().anyMatch(output -> output.value().length > MAX_OUTPUT_BYTES)) {
            throw new BadInputException(
                    "its result is larger than the limit of " + (Cluster.MAX_RECORD_BYTES >> 20) + " MB for a record.");
        }
        if (current.journal().hasRoomFor(value)) {
            current.journal().append(value);
        } else {
            current.journal().restart(current.stage().snapshot());
        }
        return outputs;
    }

    private Running<I, O> resume(String key) {
        Journal journal = new Journal(context().getStateStore(link.store()), key);
        Journal.Contents contents = journal.open();
        Stage<I, O> stage = link.factory().resume(key, contents.snapshot());
        contents.inputs().forEach(input -> stage.accept(link.decode().apply(input)));
        return new Running<>(stage, journal);
    }

    private Outgoing reject(Record<String, byte[]> record, Throwable failure) {
        String reason =
                failure instanceof BadInputException ? String.valueOf(failure.getMessage()) : failure.toString();
        String source = context()
                .recordMetadata()
                .map(at -> at.topic() + "-" + at.partition() + "@" + at.offset())
                .orElse(link.input());
        failures.increment();
        if (warned.add(String.valueOf(record.key()))) {
            LOG.warn(
                    "{}: {} could not take {}: {} (This and any further ones go to {}.)",
                    record.key(),
                    link.stage(),
                    source,
                    reason,
                    Topics.REJECTED);
            LOG.debug("The failure in full:", failure);
        }
        return Outgoing.of(Rejections.of(source, reason, record.value()));
    }
}
