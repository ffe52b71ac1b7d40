package dev.headroom.app.intake;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.MetricsTopicReader;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.decode.TopicRecordGroup;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Kafka topic of metrics.
 *
 * @param named whether the user asked for it; otherwise it is read only if it is there and allowed
 * @param keyedBySystem whether the user says that each system's records are all on one partition
 */
public record TopicSource(String topic, boolean named, boolean keyedBySystem) {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSource.class);
    private static final int SAMPLES_PER_GROUP = IngestLimits.SAMPLES_PER_BODY / 10;

    public static List<TopicSource> named(List<String> topics, boolean keyedBySystem) {
        return topics.stream()
                .map(topic -> new TopicSource(topic, true, keyedBySystem))
                .toList();
    }

    /** Where prometheus-kafka-adapter, the OpenTelemetry collector and Telegraf write unless told otherwise. */
    public static List<TopicSource> usual() {
        return Stream.of("metrics", "otlp_metrics", "telegraf")
                .map(topic -> new TopicSource(topic, false, false))
                .toList();
    }

    void follow(SampleIntake intake, KafkaCluster cluster, String instance) throws IOException, InterruptedException {
        try {
            new MetricsTopicReader(
                            cluster,
                            topic,
                            keyedBySystem,
                            instance,
                            (records, awaitTurn) -> pack(records, awaitTurn, intake))
                    .run();
        } catch (AuthorizationException refused) {
            if (named) {
                throw new IOException(refused.getMessage() + ".", refused);
            }
            LOG.debug("The topic {} is not read: {}", topic, refused.getMessage());
        }
    }

    private static Runnable pack(
            List<ConsumerRecord<String, byte[]>> records, Runnable awaitTurn, SampleIntake intake) {
        List<SampleIntake.PendingDelivery> deliveries = new ArrayList<>();
        for (int at = 0; at < records.size(); ) {
            TopicRecordGroup group = new TopicRecordGroup();
            while (at < records.size() && group.samples().size() < SAMPLES_PER_GROUP) {
                ConsumerRecord<String, byte[]> record = records.get(at++);
                if (record.value() != null) {
                    group.add(
                            record.value(),
                            record.timestamp(),
                            () -> record.topic() + "-" + record.partition() + "@" + record.offset());
                }
            }
            // The series filter tells shards the time, and so must see the samples in order.
            awaitTurn.run();
            deliveries.add(intake.pack(group.samples(), group.rejections()));
        }
        return () -> deliveries.forEach(intake::sendUntilAcknowledged);
    }
}
