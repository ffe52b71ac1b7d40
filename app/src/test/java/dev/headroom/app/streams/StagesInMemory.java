package dev.headroom.app.streams;

import dev.headroom.app.kafka.Outgoing;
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
    private record Running(StageProcessor<?, ?> processor, MockProcessorContext<String, Outgoing> context) {}

    private final Map<String, Running> byInput = new HashMap<>();
    private final Map<String, KeyValueStore<String, byte[]>> stores = new TreeMap<>();

    static StagesInMemory all() {
        StagesInMemory stages = new StagesInMemory();
        Stream.of(StageName.values()).forEach(stage -> stages.start(Links.of(stage, new SimpleMeterRegistry())));
        return stages;
    }

    /** Starts a processor afresh, on the store that it had if it ran before. */
    void start(Link<?, ?> link) {
        start(link, new Crew(Runnable::run));
    }

    void start(Link<?, ?> link, Crew crew) {
        MockProcessorContext<String, Outgoing> context = new MockProcessorContext<>();
        context.setCurrentSystemTimeMs(0);
        context.addStateStore(stores.computeIfAbsent(link.store(), name -> {
            KeyValueStore<String, byte[]> store = Stores.keyValueStoreBuilder(
                            Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
                    .withLoggingDisabled()
                    .build();
            store.init(context.getStateStoreContext(), store);
            return store;
        }));
        StageProcessor<?, ?> processor = new StageProcessor<>(link, crew, new SimpleMeterRegistry());
        processor.init(context);
        byInput.put(link.input(), new Running(processor, context));
    }

    /** Every record that follows from this one. */
    List<Outgoing> send(Outgoing record) {
        Running stage = byInput.get(record.topic());
        if (stage == null) {
            return List.of();
        }
        stage.processor().process(new Record<>(record.key(), record.value(), 0));
        return follow(stage);
    }

    /** Every record that follows when the clock makes the stage of this input topic look at the systems that are behind. */
    List<Outgoing> tick(String input) {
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

    private List<Outgoing> follow(Running stage) {
        var forwards = stage.context().forwarded();
        stage.context().resetForwards();
        List<Outgoing> followed = new ArrayList<>();
        for (var forward : forwards) {
            followed.add(forward.record().value());
            followed.addAll(send(forward.record().value()));
        }
        return followed;
    }

    /** The stores' contents as changelog records, with the store's name as the topic. */
    List<Outgoing> changelogs() {
        List<Outgoing> records = new ArrayList<>();
        stores.forEach((name, store) -> {
            try (KeyValueIterator<String, byte[]> entries = store.all()) {
                entries.forEachRemaining(entry -> records.add(new Outgoing(name, entry.key, entry.value)));
            }
        });
        return records;
    }

    void restore(Outgoing changelogRecord) {
        stores.get(changelogRecord.topic()).put(changelogRecord.key(), changelogRecord.value());
    }
}
