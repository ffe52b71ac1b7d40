package dev.headroom.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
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
                        "reading", new MetricsTopicReader(cluster, "metrics", false, "one", failingOnce))) {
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

    @Test
    void instancesSharePartitionsOnlyWhenAllAreToldThatTheTopicIsKeyed(@TempDir Path data) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
            KafkaCluster cluster = new KafkaCluster(broker.address());

            assertThat(partitionsOfTwoReaders(cluster, "keyed", true)).containsExactly(2, 2);
            assertThat(partitionsOfTwoReaders(cluster, "disputed", false)).containsExactlyInAnyOrder(0, 4);
        }
    }

    /** How many of four partitions each reader passes records on from. The first is always told that the topic is keyed. */
    private static List<Integer> partitionsOfTwoReaders(KafkaCluster cluster, String topic, boolean secondAgrees)
            throws Exception {
        Queue<Integer> first = new ConcurrentLinkedQueue<>();
        Queue<Integer> second = new ConcurrentLinkedQueue<>();
        String group = "headroom-source-" + topic;
        try (Admin admin = cluster.admin();
                AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
            admin.createTopics(List.of(new NewTopic(topic, 4, (short) 1))).all().get();
            try (RestartingThread one = RestartingThread.start(
                            "one", new MetricsTopicReader(cluster, topic, true, "one", noting(first)));
                    RestartingThread two = RestartingThread.start(
                            "two", new MetricsTopicReader(cluster, topic, secondAgrees, "two", noting(second)))) {
                await().atMost(Child.PATIENCE).ignoreExceptions().until(() -> {
                    ConsumerGroupDescription state = admin.describeConsumerGroups(List.of(group))
                            .all()
                            .get()
                            .get(group);
                    return state.groupState() == GroupState.STABLE
                            && state.members().size() == 2
                            && state.members().stream()
                                            .mapToInt(member -> member.assignment()
                                                    .topicPartitions()
                                                    .size())
                                            .sum()
                                    == 4;
                });
                producer.send(IntStream.range(0, 100)
                        .mapToObj(n -> OutgoingRecord.json(topic, "system " + n, n))
                        .toList());
                await().atMost(Child.PATIENCE).until(() -> first.size() + second.size() >= 100);
            }
        }
        return List.of(Set.copyOf(first).size(), Set.copyOf(second).size());
    }

    private static MetricsTopicReader.Destination noting(Queue<Integer> partitions) {
        return (records, awaitTurn) -> () -> records.forEach(record -> partitions.add(record.partition()));
    }
}
