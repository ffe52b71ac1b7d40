package dev.headroom.app.streams;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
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
 * Runs a {@link Stage} for each system of a Streams task, each in a {@link SystemExecutor} of its own, so that a slow one falls
 * behind alone.
 *
 * <p>An input that a stage cannot take goes to the rejected topic, and the stage is resumed from before it.
 */
final class StageProcessor<I, O> extends ContextualProcessor<String, byte[], String, OutgoingRecord> {
    private static final Logger LOG = LoggerFactory.getLogger(StageProcessor.class);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(50);

    private final StageDefinition<I, O> definition;
    private final WorkerPool workers;
    private final Timer time;
    private final Counter failures;
    private final Map<String, SystemExecutor<I, O>> executors = new HashMap<>();
    private final Set<SystemExecutor<I, O>> behind = new LinkedHashSet<>();
    private final Set<String> warned = new HashSet<>();
    private SystemExecutor.@Nullable Task<I, O> task;
    private @Nullable Cancellable looking;

    StageProcessor(StageDefinition<I, O> definition, WorkerPool workers, MeterRegistry meters) {
        this.definition = definition;
        this.workers = workers;
        this.time = Timer.builder("headroom.stage")
                .description("Time that a stage took over its inputs, fits and solves included.")
                .tag("stage", definition.stage().toString())
                .register(meters);
        this.failures = OutgoingRecord.rejections(definition.stage().toString(), meters);
    }

    /** Also called when an aborted transaction rolls the store back, so nothing in memory may outlive it. */
    @Override
    public void init(ProcessorContext<String, OutgoingRecord> context) {
        close();
        super.init(context);
        InputBacklog backlog = new InputBacklog(store());
        task = new SystemExecutor.Task<>(definition, workers, backlog, time, this::forward);
        backlog.open().forEach((number, input) -> {
            executor(input.system()).restore(input, number);
            behind.add(executor(input.system()));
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
                .orElse(definition.input());
        StageInput input = new StageInput(Objects.requireNonNullElse(record.key(), ""), place, record.value());
        if (record.key() == null) {
            reject(input, new BadInputException("the record has no key."));
        } else if (input.value().length > KafkaCluster.MAX_VALUE_BYTES) {
            reject(
                    input,
                    new BadInputException("it is larger than the limit of " + (KafkaCluster.MAX_RECORD_BYTES >> 20)
                            + " MB for a record."));
        } else {
            SystemExecutor<I, O> executor = executor(input.system());
            executor.take(input);
            if (executor.isBehind()) {
                behind.add(executor);
                lookWhileAnyIsBehind();
            }
        }
    }

    @Override
    public void close() {
        executors.values().forEach(SystemExecutor::abandon);
        executors.clear();
        behind.clear();
        lookWhileAnyIsBehind();
    }

    private SystemExecutor<I, O> executor(String system) {
        return executors.computeIfAbsent(
                system,
                unused -> new SystemExecutor<>(Objects.requireNonNull(task), new StateJournal(store(), system)));
    }

    private KeyValueStore<String, byte[]> store() {
        return context().getStateStore(definition.store());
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
        behind.forEach(executor -> executor.advance(Duration.ZERO));
        behind.removeIf(executor -> !executor.isBehind());
        lookWhileAnyIsBehind();
    }

    private void forward(StageInput input, StepResult step) {
        if (step instanceof StepResult.Succeeded taken) {
            taken.outputs().forEach(this::forward);
        } else {
            reject(input, ((StepResult.Failed) step).cause());
        }
    }

    private void forward(OutgoingRecord output) {
        context().forward(new Record<>(output.key(), output, context().currentSystemTimeMs()));
    }

    private void reject(StageInput input, Throwable failure) {
        String reason =
                failure instanceof BadInputException ? String.valueOf(failure.getMessage()) : failure.toString();
        failures.increment();
        if (warned.add(input.system())) {
            LOG.warn(
                    "{}: {} could not take {}: {} (This and any further ones go to {}.)",
                    input.system(),
                    definition.stage(),
                    input.place(),
                    reason,
                    Topics.REJECTED);
            LOG.debug("The failure in full:", failure);
        }
        forward(OutgoingRecord.of(Rejections.of(input.place(), reason, input.value())));
    }
}
