package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.Records;
import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.app.kafka.TopicLayout;
import dev.headroom.contracts.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoppedBrokerIT {
    private static final int COMMITTERS = 16;

    @Test
    void aTransactionThatWasOpenAtTheKillDoesNotHideWhatFollowsIt(@TempDir Path data) throws Exception {
        int port = Child.freePort();
        KafkaCluster cluster = new KafkaCluster("127.0.0.1:" + port);
        KafkaProducer<String, String> cutShort;
        try (Child broker = Child.java(BrokerProcess.class, data, port)) {
            broker.awaitOutput("listening");
            TopicLayout.create(cluster, 1);
            cutShort = transactional(cluster, "cut-short");
            cutShort.beginTransaction();
            cutShort.send(new ProducerRecord<>(Topics.ALERTS, "shop", "\"never committed\""))
                    .get();
        }
        cutShort.close(Duration.ZERO);

        assertThat(readAfterRestart(data, port, cluster)).containsOnly("after");
    }

    @Test
    void commitsThatMeetAnOrderlyStopDoNotHideWhatFollowsThem(@TempDir Path data) throws Exception {
        int port = Child.freePort();
        KafkaCluster cluster = new KafkaCluster("127.0.0.1:" + port);
        ExecutorService committers = Executors.newCachedThreadPool();
        CountDownLatch underWay = new CountDownLatch(10 * COMMITTERS);
        try (Child broker = Child.java(BrokerProcess.class, data, port)) {
            broker.awaitOutput("listening");
            // A stop takes longer over more partitions, so more commits meet it.
            TopicLayout.create(cluster, 8);
            for (int i = 0; i < COMMITTERS; i++) {
                KafkaProducer<String, String> producer = transactional(cluster, "busy-" + i);
                committers.execute(() -> commitUntilInterrupted(producer, underWay));
            }
            assertThat(underWay.await(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            broker.process().toHandle().destroy();
            await().atMost(Child.PATIENCE).until(() -> !broker.process().isAlive());
        } finally {
            committers.shutdownNow();
        }

        assertThat(readAfterRestart(data, port, cluster)).containsOnly("committed", "after");
    }

    private static void commitUntilInterrupted(KafkaProducer<String, String> producer, CountDownLatch commits) {
        try {
            while (true) {
                producer.beginTransaction();
                producer.send(new ProducerRecord<>(Topics.ALERTS, "shop", "\"committed\""));
                producer.commitTransaction();
                commits.countDown();
            }
        } catch (KafkaException stopped) {
            try {
                producer.close(Duration.ZERO);
            } catch (InterruptException expected) {
                // The test ends its committers by an interrupt. Awaitility would take this for a failure of its own
                // wait.
            }
        }
    }

    private static KafkaProducer<String, String> transactional(KafkaCluster cluster, String id) {
        KafkaProducer<String, String> producer = new KafkaProducer<>(
                cluster.settings(Map.of("transactional.id", id, "transaction.timeout.ms", 3_000)),
                new StringSerializer(),
                new StringSerializer());
        producer.initTransactions();
        return producer;
    }

    /** Writes "after", and gives the committed records once that is among them. */
    private static List<String> readAfterRestart(Path data, int port, KafkaCluster cluster) throws Exception {
        try (Child broker = Child.java(BrokerProcess.class, data, port);
                AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
            broker.awaitOutput("listening");
            await().atMost(Child.PATIENCE)
                    .ignoreExceptions()
                    .untilAsserted(() -> producer.send(List.of(OutgoingRecord.json(Topics.ALERTS, "shop", "after"))));
            return await().atMost(Child.PATIENCE)
                    .until(
                            () -> Records.on(cluster, Topics.ALERTS, "shop").stream()
                                    .map(JsonNode::asText)
                                    .toList(),
                            texts -> texts.contains("after"));
        }
    }
}
