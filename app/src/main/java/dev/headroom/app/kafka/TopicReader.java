package dev.headroom.app.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a user's metrics topic in time order. An offset is committed only after its records were passed on, so a crash
 * repeats samples, which ingest drops, and loses none.
 */
public final class TopicReader implements Worker.Job {
    private static final Duration POLL = Duration.ofMillis(200);

    /** Takes records, and returns once they are safe. */
    @FunctionalInterface
    public interface Destination {
        void take(List<ConsumerRecord<String, byte[]>> records) throws IOException, InterruptedException;
    }

    private final Cluster cluster;
    private final String topic;
    private final String instance;
    private final Destination destination;

    public TopicReader(Cluster cluster, String topic, String instance, Destination destination) {
        this.cluster = cluster;
        this.topic = topic;
        this.instance = instance;
        this.destination = destination;
    }

    @Override
    public void run() throws IOException, InterruptedException {
        Map<String, Object> settings = Map.of(
                "group.id",
                "headroom-source-" + topic,
                "group.instance.id",
                instance,
                "group.protocol",
                "classic",
                "session.timeout.ms",
                Cluster.SESSION_MILLIS,
                "partition.assignment.strategy",
                OneReaderAssignor.class.getName(),
                "metadata.max.age.ms",
                5_000,
                "max.poll.records",
                20_000);
        TimeOrder order = new TimeOrder();
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(settings)) {
            consumer.subscribe(List.of(topic), new ConsumerRebalanceListener() {
                @Override
                public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                    order.clear();
                }

                @Override
                public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                    order.clear();
                }
            });
            while (true) {
                pass(consumer, order);
            }
        }
    }

    private void pass(KafkaConsumer<String, byte[]> consumer, TimeOrder order)
            throws IOException, InterruptedException {
        ConsumerRecords<String, byte[]> polled = consumer.poll(POLL);
        polled.partitions().forEach(partition -> order.add(partition, polled.records(partition)));
        Set<TopicPartition> behind = consumer.assignment().stream()
                .filter(partition -> consumer.currentLag(partition).orElse(1) > 0)
                .collect(Collectors.toSet());
        List<ConsumerRecord<String, byte[]>> records = order.drain(behind);
        if (!records.isEmpty()) {
            destination.take(records);
            Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
            BitSet seen = new BitSet();
            for (int i = records.size() - 1; i >= 0; i--) {
                ConsumerRecord<String, byte[]> record = records.get(i);
                if (!seen.get(record.partition())) {
                    seen.set(record.partition());
                    next.put(new TopicPartition(topic, record.partition()), new OffsetAndMetadata(record.offset() + 1));
                }
            }
            consumer.commitAsync(next, null);
        }
        consumer.resume(consumer.assignment());
        consumer.pause(consumer.assignment().stream().filter(order::holds).toList());
    }
}
