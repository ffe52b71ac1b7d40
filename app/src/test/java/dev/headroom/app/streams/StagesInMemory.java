package dev.headroom.app.streams;

import dev.headroom.app.kafka.OutgoingRecord;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** Stages' processors on stores that a test can fill and read, each one's outputs handed straight to the next. */
final class StagesInMemory {
    private record Running(StageProcessor<?, ?> processor, MockProcessorContext<String, OutgoingRecord> context) {}

    private final Map<String, Running> byInput = new HashMap<>();
    private final Map<String, KeyValueStore<String, byte[]>> stores = new TreeMap<>();

    static StagesInMemory all() {
        StagesInMemory stages = new StagesInMemory();
        Stream.of(StageName.values())
                .forEach(stage -> stages.start(StageDefinitions.of(stage, new SimpleMeterRegistry())));
        return stages;
    }

    /** Starts a processor afresh, on the store that it had if it ran before. */
    void start(StageDefinition<?, ?> definition) {
        start(definition, new WorkerPool(Runnable::run));
    }

    void start(StageDefinition<?, ?> definition, WorkerPool workers) {
        MockProcessorContext<String, OutgoingRecord> context = new MockProcessorContext<>();
        context.setCurrentSystemTimeMs(0);
        context.addStateStore(stores.computeIfAbsent(definition.store(), name -> {
            KeyValueStore<String, byte[]> store = Stores.keyValueStoreBuilder(
                            Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
                    .withLoggingDisabled()
                    .build();
            store.init(context.getStateStoreContext(), store);
            return store;
        }));
        StageProcessor<?, ?> processor = new StageProcessor<>(definition, workers, new SimpleMeterRegistry());
        processor.init(context);
        byInput.put(definition.input(), new Running(processor, context));
    }

    /** Every record that follows from this one. */
    List<OutgoingRecord> send(OutgoingRecord record) {
        Running stage = byInput.get(record.topic());
        if (stage == null) {
            return List.of();
        }
        stage.processor().process(new Record<>(record.key(), record.value(), 0));
        return follow(stage);
    }

    /** Every record that follows when the clock makes the stage of this input topic look at the systems that are behind. */
    List<OutgoingRecord> tick(String input) {
        Running stage = byInput.get(input);
        for (var timer : stage.context().scheduledPunctuators()) {
            if (!timer.cancelled()) {
                timer.getPunctuator().punctuate(0);
            }
        }
        return follow(stage);
    }

    boolean ticking(String input) {
        return byInput.get(input).context().scheduledPunctuators().stream().anyMatch(timer -> !timer.cancelled());
    }

    private List<OutgoingRecord> follow(Running stage) {
        var forwards = stage.context().forwarded();
        stage.context().resetForwards();
        List<OutgoingRecord> followed = new ArrayList<>();
        for (var forward : forwards) {
            followed.add(forward.record().value());
            followed.addAll(send(forward.record().value()));
        }
        return followed;
    }

    /** The stores' contents as changelog records, with the store's name as the topic. */
    List<OutgoingRecord> changelogs() {
        List<OutgoingRecord> records = new ArrayList<>();
        stores.forEach((name, store) -> {
            try (KeyValueIterator<String, byte[]> entries = store.all()) {
                entries.forEachRemaining(entry -> records.add(new OutgoingRecord(name, entry.key, entry.value)));
            }
        });
        return records;
    }

    void restore(OutgoingRecord changelogRecord) {
        stores.get(changelogRecord.topic()).put(changelogRecord.key(), changelogRecord.value());
    }
}
