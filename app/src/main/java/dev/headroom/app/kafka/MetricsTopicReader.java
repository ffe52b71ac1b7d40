package dev.headroom.app.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads a user's metrics topic in time order. An offset is committed only after its records were passed on, so a crash
 * repeats samples, which ingest drops, and loses none. Records are made ready while those before them are on their way, and
 * set off only once those have arrived, which keeps them in order.
 */
public final class MetricsTopicReader implements RestartingThread.Job {
    private static final Duration POLL = Duration.ofMillis(200);

    /** Makes records ready. What it returns passes them on, on another thread, and returns once they are safe. */
    @FunctionalInterface
    public interface Destination {
        Runnable prepare(List<ConsumerRecord<String, byte[]>> records);
    }

    private record DeliveryInFlight(Future<?> arrival, Map<TopicPartition, OffsetAndMetadata> offsetsAfter) {}

    private final KafkaCluster cluster;
    private final String topic;
    private final String instance;
    private final Destination destination;
    private @Nullable DeliveryInFlight onTheWay;

    public MetricsTopicReader(KafkaCluster cluster, String topic, String instance, Destination destination) {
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
                KafkaCluster.SESSION_MILLIS,
                "partition.assignment.strategy",
                OneReaderAssignor.class.getName(),
                "metadata.max.age.ms",
                5_000,
                "max.poll.records",
                20_000);
        PartitionTimeMerger order = new PartitionTimeMerger();
        ExecutorService sender = Executors.newSingleThreadExecutor(RestartingThread.daemons("passing on " + topic));
        onTheWay = null;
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
                pass(consumer, order, sender);
            }
        } finally {
            sender.shutdownNow();
        }
    }

    private void pass(KafkaConsumer<String, byte[]> consumer, PartitionTimeMerger order, ExecutorService sender)
            throws IOException, InterruptedException {
        ConsumerRecords<String, byte[]> polled = consumer.poll(POLL);
        polled.partitions().forEach(partition -> order.add(partition, polled.records(partition)));
        Set<TopicPartition> behind = consumer.assignment().stream()
                .filter(partition -> consumer.currentLag(partition).orElse(1) > 0)
                .collect(Collectors.toSet());
        List<ConsumerRecord<String, byte[]>> records = order.drain(behind);
        Runnable passingOn = records.isEmpty() ? null : destination.prepare(records);
        commitOnArrival(consumer);
        onTheWay = passingOn == null
                ? null
                : new DeliveryInFlight(
                        sender.submit(passingOn),
                        offsetsAfter(records, consumer.assignment().size()));
        consumer.resume(consumer.assignment());
        consumer.pause(consumer.assignment().stream().filter(order::holds).toList());
    }

    private void commitOnArrival(KafkaConsumer<String, byte[]> consumer) throws IOException, InterruptedException {
        if (onTheWay != null) {
            try {
                onTheWay.arrival().get();
            } catch (ExecutionException e) {
                throw new IOException("its records were not passed on: " + e.getCause(), e);
            }
            consumer.commitAsync(onTheWay.offsetsAfter(), null);
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> offsetsAfter(
            List<ConsumerRecord<String, byte[]>> records, int partitions) {
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
        BitSet seen = new BitSet();
        for (int i = records.size() - 1; i >= 0 && next.size() < partitions; i--) {
            ConsumerRecord<String, byte[]> record = records.get(i);
            if (!seen.get(record.partition())) {
                seen.set(record.partition());
                next.put(new TopicPartition(topic, record.partition()), new OffsetAndMetadata(record.offset() + 1));
            }
        }
        return next;
    }
}
