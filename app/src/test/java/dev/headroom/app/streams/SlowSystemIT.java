package dev.headroom.app.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Records;
import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.EmbeddedBroker;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.app.kafka.TopicLayout;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowSystemIT {
    private final Semaphore slowMayGoOn = new Semaphore(0);

    /** Gives the count of its inputs, times ten, plus the input. */
    private final class Counting implements Stage<Integer, OutgoingRecord> {
        private final String system;
        private byte count;

        Counting(String system, byte[] snapshot) {
            this.system = system;
            this.count = snapshot == null ? 0 : snapshot[0];
        }

        @Override
        public List<OutgoingRecord> accept(Integer input) {
            if (system.equals("slow")) {
                slowMayGoOn.acquireUninterruptibly();
            }
            return List.of(OutgoingRecord.json(Topics.BASELINES, system, 10 * ++count + input));
        }

        @Override
        public byte[] snapshot() {
            return new byte[] {count};
        }
    }

    @Test
    void aStepThatNeverEndsHoldsUpNoOtherSystemAndItsInputsOutliveTheInstance(@TempDir Path data) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(data.resolve("broker"), 0)) {
            KafkaCluster cluster = new KafkaCluster(broker.address());
            TopicLayout.create(cluster, 1);
            try (AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
                producer.send(List.of(input("slow", 1), input("quick", 2), input("slow", 3), input("quick", 4)));
            }

            try (StageRunner first = start(cluster, data.resolve("first"))) {
                awaitOutputs(cluster, "quick", 12, 24);
                assertThat(Records.on(cluster, Topics.BASELINES, "slow")).isEmpty();
                assertThat(first.lag()).isGreaterThanOrEqualTo(2);
            }

            slowMayGoOn.release(100);
            try (StageRunner second = start(cluster, data.resolve("second"))) {
                awaitOutputs(cluster, "slow", 11, 23);
                awaitOutputs(cluster, "quick", 12, 24);
                await().atMost(Child.PATIENCE).until(() -> second.lag() == 0);
            }
        }
    }

    @Test
    void aStageRestoresItsStateAtOnceButLeavesItsInputUntilItMayProceed(@TempDir Path data) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(data.resolve("broker"), 0);
                AcknowledgedProducer producer = new AcknowledgedProducer(new KafkaCluster(broker.address()))) {
            KafkaCluster cluster = new KafkaCluster(broker.address());
            TopicLayout.create(cluster, 1);
            producer.send(List.of(input("quick", 1)));
            try (StageRunner first = start(cluster, data.resolve("first"))) {
                awaitOutputs(cluster, "quick", 11);
                assertThat(first.running()).isTrue();
            }
            producer.send(List.of(input("quick", 2)));

            try (StageRunner second = restore(cluster, data.resolve("second"))) {
                await().atMost(Child.PATIENCE).until(second::running);
                await().during(Duration.ofSeconds(1))
                        .atMost(Child.PATIENCE)
                        .until(() ->
                                Records.on(cluster, Topics.BASELINES, "quick").size() == 1);

                second.proceed();

                awaitOutputs(cluster, "quick", 11, 22);
            }
        }
    }

    private static OutgoingRecord input(String system, int value) {
        return OutgoingRecord.json(Topics.WINDOWS, system, value);
    }

    private StageRunner start(KafkaCluster cluster, Path folder) {
        StageRunner runner = restore(cluster, folder);
        runner.proceed();
        return runner;
    }

    private StageRunner restore(KafkaCluster cluster, Path folder) {
        StageRunner runner = new StageRunner(
                new StageDefinition<Integer, OutgoingRecord>(
                        StageName.MODEL_BUILDER,
                        "counts",
                        Topics.WINDOWS,
                        json -> Json.read(json, Integer.class),
                        Counting::new,
                        List::of),
                new StageRunner.Placement(cluster, "only", folder, 1),
                new SimpleMeterRegistry());
        runner.start();
        return runner;
    }

    private static void awaitOutputs(KafkaCluster cluster, String system, Integer... expected) {
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(Records.on(cluster, Topics.BASELINES, system))
                        .extracting(JsonNode::asInt)
                        .containsExactly(expected));
    }
}
