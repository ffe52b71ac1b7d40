package dev.headroom.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.headroom.app.fixture.Child;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicFollowerIT {
    private static final String TOPIC = "answers";
    private static final int SYSTEMS = 4_500;
    private static final int ROUNDS = 4;
    private static final int REFUSALS = 6;

    private record Read(String key, int round, boolean caughtUp, int asked) {}

    @Test
    void catchesUpOnlyAfterTheLatestRoundOfALargeFleetAndFindsSilentSystemsWhenThereIsTime(@TempDir Path data)
            throws Exception {
        Queue<Read> reads = new ConcurrentLinkedQueue<>();
        AtomicInteger asked = new AtomicInteger();
        try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
            KafkaCluster cluster = new KafkaCluster(broker.address());
            writeRounds(cluster);
            AtomicReference<TopicFollower> follower = new AtomicReference<>();
            follower.set(TopicFollower.latestByKey(
                    cluster,
                    TOPIC,
                    () -> asked.incrementAndGet() > REFUSALS,
                    (record, fresh) -> reads.add(new Read(
                            record.key(),
                            Integer.parseInt(new String(record.value(), StandardCharsets.UTF_8).strip()),
                            follower.get().caughtUp(),
                            asked.get()))));

            try (RestartingThread thread = RestartingThread.start("following", follower.get())) {
                await().atMost(Child.PATIENCE).until(() -> reads.size() > SYSTEMS);
            }
        }

        assertThat(reads.stream().filter(Read::caughtUp).map(Read::key).limit(2))
                .containsExactly("silent");
        assertThat(reads).filteredOn(Read::caughtUp).allMatch(read -> read.asked() > REFUSALS);
        assertThat(reads.stream().filter(read -> !read.caughtUp()))
                .hasSize(SYSTEMS)
                .allMatch(read -> read.round() == ROUNDS);
    }

    private static void writeRounds(KafkaCluster cluster) throws Exception {
        try (Admin admin = cluster.admin();
                AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
            producer.send(List.of(OutgoingRecord.json(TOPIC, "silent", 0)));
            producer.send(IntStream.range(0, ROUNDS * SYSTEMS)
                    .mapToObj(n -> OutgoingRecord.json(TOPIC, "s" + n % SYSTEMS, 1 + n / SYSTEMS))
                    .toList());
        }
    }
}
