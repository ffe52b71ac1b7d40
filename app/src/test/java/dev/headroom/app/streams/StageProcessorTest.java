package dev.headroom.app.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.kafka.Outgoing;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.Topics;
import dev.headroom.queueing.document.BadInputException;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StageProcessorTest {
    private final MockProcessorContext<String, Outgoing> context = new MockProcessorContext<>();
    private final KeyValueStore<String, byte[]> store = Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore("sums"), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();

    /** Keeps a running sum, in a snapshot padded with noise. It fails on a negative number, after having added it. */
    private static final class Sum implements Stage<Integer, Integer> {
        private final int padding;
        private int sum;

        Sum(byte[] snapshot, int padding) {
            this.sum = snapshot == null ? 0 : ByteBuffer.wrap(snapshot).getInt(padding);
            this.padding = padding;
        }

        @Override
        public List<Integer> accept(Integer input) {
            sum += input;
            if (input < 0) {
                throw new BadInputException("it is negative");
            }
            return List.of(sum);
        }

        @Override
        public byte[] snapshot() {
            byte[] bytes = new byte[padding + Integer.BYTES];
            new Random(sum).nextBytes(bytes);
            return ByteBuffer.wrap(bytes).putInt(padding, sum).array();
        }
    }

    @BeforeEach
    void openStore() {
        store.init(context.getStateStoreContext(), store);
        context.addStateStore(store);
    }

    private StageProcessor<Integer, Integer> start(int padding) {
        StageProcessor<Integer, Integer> processor = new StageProcessor<>(
                new Link<Integer, Integer>(
                        "sums",
                        "in",
                        json -> Json.read(json, Integer.class),
                        (key, snapshot) -> new Sum(snapshot, padding),
                        sum -> List.of(Outgoing.json("out", "key", sum))),
                new SimpleMeterRegistry());
        processor.init(context);
        return processor;
    }

    private String give(StageProcessor<?, ?> processor, String key, Object input) {
        context.resetForwards();
        processor.process(new Record<>(key, Json.write(input), 0));
        Outgoing output = context.forwarded().get(0).record().value();
        return output.topic() + " " + new String(output.value(), StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1_000, 1_200_000})
    void aRestartAtAnyRecordChangesNoOutput(int snapshotBytes) {
        StageProcessor<Integer, Integer> processor = start(snapshotBytes);
        Random random = new Random(1);
        for (int n = 1; n <= 60; n++) {
            processor = random.nextInt(4) == 0 ? start(snapshotBytes) : processor;
            assertThat(give(processor, "a", n)).isEqualTo("out " + n * (n + 1) / 2);
        }
    }

    @Test
    void aBadInputIsRejectedAndLeavesNoTraceInAnySystem() {
        StageProcessor<Integer, Integer> processor = start(100);
        give(processor, "a", 1);
        give(processor, "a", 2);
        give(processor, "b", 10);
        assertThat(give(processor, "a", -50)).startsWith(Topics.REJECTED).contains("it is negative", "-50");
        assertThat(give(processor, "a", "words")).startsWith(Topics.REJECTED);
        assertThat(give(processor, null, 1)).startsWith(Topics.REJECTED).contains("no key");
        assertThat(give(processor, "a", 4)).isEqualTo("out 7");
        assertThat(give(processor, "b", 1)).isEqualTo("out 11");
    }

    @Test
    void stateFromALaterReleaseIsLeftAsItIs() {
        store.put("snapshot/0/a", new byte[] {9, 9});
        assertThat(give(start(0), "a", 1)).startsWith(Topics.REJECTED).contains("needs a later release");
        assertThat(store.get("snapshot/0/a")).containsExactly(9, 9);
    }
}
