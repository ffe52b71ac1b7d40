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
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KilledBrokerIT {
    @Test
    void aTransactionThatWasOpenAtTheKillDoesNotHideWhatFollowsIt(@TempDir Path data) throws Exception {
        int port = Child.freePort();
        KafkaCluster cluster = new KafkaCluster("127.0.0.1:" + port);
        KafkaProducer<String, String> cutShort;
        try (Child broker = Child.java(BrokerProcess.class, data, port)) {
            broker.awaitOutput("listening");
            TopicLayout.create(cluster, 1);
            cutShort = new KafkaProducer<>(
                    cluster.settings(Map.of("transactional.id", "cut-short", "transaction.timeout.ms", 3_000)),
                    new StringSerializer(),
                    new StringSerializer());
            cutShort.initTransactions();
            cutShort.beginTransaction();
            cutShort.send(new ProducerRecord<>(Topics.ALERTS, "shop", "\"never committed\""))
                    .get();
        }
        cutShort.close(Duration.ZERO);

        try (Child broker = Child.java(BrokerProcess.class, data, port);
                AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
            broker.awaitOutput("listening");
            await().atMost(Child.PATIENCE)
                    .ignoreExceptions()
                    .untilAsserted(() -> producer.send(List.of(OutgoingRecord.json(Topics.ALERTS, "shop", "after"))));
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(Records.on(cluster, Topics.ALERTS, "shop"))
                            .extracting(JsonNode::asText)
                            .containsOnly("after"));
        }
    }
}
