package dev.headroom.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicReaderIT {
    private static final int RECORDS = 200_000;

    @Test
    void recordsThatDidNotArriveAreReadAgainBeforeAnyLaterOnePasses(@TempDir Path data) throws Exception {
        List<Long> passed = Collections.synchronizedList(new ArrayList<>());
        AtomicBoolean failedOnce = new AtomicBoolean();
        MetricsTopicReader.Destination failingOnce = (records, awaitTurn) -> {
            awaitTurn.run();
            return () -> {
                if (records.get(0).offset() > 0 && !failedOnce.getAndSet(true)) {
                    throw new IllegalStateException("lost on the way");
                }
                records.forEach(record -> passed.add(record.offset()));
            };
        };
        try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
            KafkaCluster cluster = new KafkaCluster(broker.address());
            try (Admin admin = cluster.admin();
                    AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
                admin.createTopics(List.of(new NewTopic("metrics", 1, (short) 1)))
                        .all()
                        .get();
                producer.send(IntStream.range(0, RECORDS)
                        .mapToObj(n -> OutgoingRecord.json("metrics", "key", n))
                        .toList());

                try (RestartingThread reader = RestartingThread.start(
                        "reading", new MetricsTopicReader(cluster, "metrics", "one", failingOnce))) {
                    await().atMost(Child.PATIENCE)
                            .ignoreExceptions()
                            .untilAsserted(() -> assertThat(admin.listConsumerGroupOffsets("headroom-source-metrics")
                                            .partitionsToOffsetAndMetadata()
                                            .get()
                                            .values())
                                    .extracting(OffsetAndMetadata::offset)
                                    .containsExactly((long) RECORDS));
                }
            }
        }

        assertThat(failedOnce).isTrue();
        assertThat(passed.stream().distinct().toList()).hasSize(RECORDS).isSorted();
    }
}
