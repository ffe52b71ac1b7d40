package dev.headroom.app.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.Topics;
import dev.headroom.queueing.document.BadInputException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StageProcessorTest {
    private static final int COSTLY = 77_777;

    private final List<Integer> replayed = new ArrayList<>();
    private final StagesInMemory stages = new StagesInMemory();
    private final Deque<Runnable> held = new ArrayDeque<>();
    private boolean slow;

    /** While {@link #slow}, a turn does not end until the test runs it. */
    private final WorkerPool workers = new WorkerPool(turn -> {
        if (slow) {
            held.add(turn);
        } else {
            turn.run();
        }
    });

    /** Keeps a running sum, in a snapshot padded with noise. It fails on a negative number, after having added it. */
    private final class Sum implements Stage<Integer, Integer> {
        private final int padding;
        private int sum;
        private int last;

        Sum(byte[] snapshot, int padding) {
            this.sum = snapshot == null ? 0 : ByteBuffer.wrap(snapshot).getInt(padding);
            this.padding = padding;
        }

        @Override
        public List<Integer> accept(Integer input) {
            sum += input;
            last = input;
            if (input < 0) {
                throw new BadInputException("it is negative");
            }
            return List.of(sum);
        }

        @Override
        public void replay(Integer input) {
            replayed.add(input);
            accept(input);
        }

        @Override
        public boolean needsSnapshot() {
            return last == COSTLY;
        }

        @Override
        public byte[] snapshot() {
            byte[] bytes = new byte[padding + Integer.BYTES];
            new Random(sum).nextBytes(bytes);
            return ByteBuffer.wrap(bytes).putInt(padding, sum).array();
        }
    }

    private void start(int padding) {
        stages.start(sums(padding), workers);
    }

    private StageDefinition<Integer, Integer> sums(int padding) {
        return new StageDefinition<>(
                StageName.INGEST,
                "sums",
                "in",
                json -> Json.read(json, Integer.class),
                (key, snapshot) -> new Sum(snapshot, padding),
                sum -> List.of(OutgoingRecord.json("out", "key", sum)));
    }

    private String give(String key, Object input) {
        return text(stages.send(OutgoingRecord.json("in", key, input))).get(0);
    }

    private static List<String> text(List<OutgoingRecord> outputs) {
        return outputs.stream()
                .map(output -> output.topic() + " " + new String(output.value(), StandardCharsets.UTF_8))
                .toList();
    }

    private void fallBehind(String key, int... inputs) {
        slow = true;
        for (int input : inputs) {
            assertThat(stages.send(OutgoingRecord.json("in", key, input))).isEmpty();
        }
        slow = false;
    }

    @Test
    void aSlowSystemHoldsUpNoOtherAndThenCatchesUpInOrder() {
        start(100);
        fallBehind("a", 1, 2, -50, 3);

        assertThat(give("b", 10)).isEqualTo("out 10");
        assertThat(stages.tick("in")).isEmpty();
        assertThat(workers.waiting()).isEqualTo(4);

        held.remove().run();

        assertThat(text(stages.tick("in")))
                .map(line -> line.startsWith(Topics.REJECTED) ? "rejected" : line)
                .containsExactly("out 1", "out 3", "rejected", "out 6");
        assertThat(workers.waiting()).isZero();
        assertThat(stages.ticking("in")).isFalse();
        assertThat(stages.changelogs()).extracting(OutgoingRecord::key).noneMatch(key -> key.startsWith("waiting/"));
    }

    @Test
    void whatWaitedAtAKillIsAnsweredOnceAndBeforeNewerInputs() {
        start(100);
        give("a", 100);
        fallBehind("a", IntStream.rangeClosed(1, 12).toArray());

        start(100);
        held.remove().run();

        assertThat(text(stages.send(OutgoingRecord.json("in", "a", 13))))
                .containsExactlyElementsOf(IntStream.rangeClosed(1, 13)
                        .mapToObj(n -> "out " + (100 + n * (n + 1) / 2))
                        .toList());
        start(100);
        assertThat(stages.tick("in")).isEmpty();
        assertThat(give("a", 9)).isEqualTo("out 200");
    }

    @Test
    void anInputThatWasCostlyIsNotReplayedAfterAKill() {
        start(1000);
        List.of(1, 2, COSTLY, 3).forEach(input -> give("a", input));

        start(1000);

        assertThat(give("a", 4)).isEqualTo("out " + (COSTLY + 10));
        assertThat(replayed).containsExactly(3);
    }

    @Test
    void readingSlowsDownOnceTooMuchIsWaiting() {
        StageInput large = new StageInput("a", "in", new byte[7 << 20]);
        assertThat(workers.patience(true)).isZero();

        IntStream.range(0, 5).forEach(unused -> workers.hold(large));
        assertThat(workers.patience(true)).isPositive();

        workers.release(large);
        assertThat(workers.patience(true)).isZero();
    }

    @Test
    void anInputTooLargeToWaitInARecordIsRejected() {
        start(0);

        assertThat(text(stages.send(new OutgoingRecord("in", "a", new byte[KafkaCluster.MAX_RECORD_BYTES]))))
                .singleElement()
                .asString()
                .contains("limit of 8 MB");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1_000, 1_200_000})
    void aRestartAtAnyRecordChangesNoOutput(int snapshotBytes) {
        start(snapshotBytes);
        Random random = new Random(1);
        for (int n = 1; n <= 60; n++) {
            if (random.nextInt(4) == 0) {
                start(snapshotBytes);
            }
            assertThat(give("a", n)).isEqualTo("out " + n * (n + 1) / 2);
        }
    }

    @Test
    void aBadInputIsRejectedAndLeavesNoTraceInAnySystem() {
        start(100);
        give("a", 1);
        give("a", 2);
        give("b", 10);
        assertThat(give("a", -50)).startsWith(Topics.REJECTED).contains("it is negative", "-50");
        assertThat(give("a", "words")).startsWith(Topics.REJECTED);
        assertThat(give(null, 1)).startsWith(Topics.REJECTED).contains("no key");
        assertThat(give("a", 4)).isEqualTo("out 7");
        assertThat(give("b", 1)).isEqualTo("out 11");
    }

    @Test
    void aResultTooLargeForARecordIsRejected() {
        stages.start(new StageDefinition<Integer, Integer>(
                StageName.INGEST,
                "sums",
                "in",
                json -> 1,
                (key, snapshot) -> new Sum(snapshot, 0),
                sum -> List.of(new OutgoingRecord("out", "key", new byte[KafkaCluster.MAX_RECORD_BYTES]))));
        assertThat(give("a", 1)).startsWith(Topics.REJECTED).contains("limit of 8 MB");
    }

    @Test
    void stateFromALaterReleaseIsLeftAsItIs() {
        start(0);
        stages.restore(new OutgoingRecord("sums", "snapshot/0/a", new byte[] {9, 9}));
        assertThat(give("a", 1)).startsWith(Topics.REJECTED).contains("needs a later release");
        assertThat(stages.changelogs()).extracting(OutgoingRecord::value).containsExactly(new byte[] {9, 9});
    }
}
