package dev.headroom.app.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a user's metrics topic in time order. An offset is committed only after its records were passed on, so a crash
 * repeats samples, which ingest drops, and loses none. One thread polls, several decode what it polled, and one sends. Each poll's
 * records set off only once those before them have arrived, which keeps them in order.
 */
public final class MetricsTopicReader implements RestartingThread.Job {
    private static final Duration POLL = Duration.ofMillis(200);
    /** The one thread that polls keeps no more than this many busy. */
    private static final int DECODERS = Math.min(4, Runtime.getRuntime().availableProcessors());

    /** Makes records ready, on several threads at once. What it returns passes them on, and returns once they are safe. */
    @FunctionalInterface
    public interface Destination {
        /** @param awaitTurn returns once all earlier records have been made ready, for work that must be done in order */
        Runnable prepare(List<ConsumerRecord<String, byte[]>> records, Runnable awaitTurn);
    }

    private record DeliveryInFlight(Future<?> arrival, Map<TopicPartition, OffsetAndMetadata> offsetsAfter) {}

    private final KafkaCluster cluster;
    private final String topic;
    private final boolean keyedBySystem;
    private final String instance;
    private final Destination destination;
    private final Deque<DeliveryInFlight> onTheWay = new ArrayDeque<>();
    private CompletableFuture<?> lastPrepared = CompletableFuture.completedFuture(null);
    private CompletableFuture<?> lastSent = lastPrepared;

    /** @param keyedBySystem whether each system's records are all on one partition, so that instances may share the partitions */
    public MetricsTopicReader(
            KafkaCluster cluster, String topic, boolean keyedBySystem, String instance, Destination destination) {
        this.cluster = cluster;
        this.topic = topic;
        this.keyedBySystem = keyedBySystem;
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
                // A group takes an assignor that all its members name, so it shares only once all of them agree.
                keyedBySystem
                        ? List.of(RangeAssignor.class, OneReaderAssignor.class)
                        : List.of(OneReaderAssignor.class),
                "metadata.max.age.ms",
                5_000,
                "max.poll.records",
                40_000);
        PartitionTimeMerger order = new PartitionTimeMerger();
        ExecutorService sender = Executors.newSingleThreadExecutor(RestartingThread.daemons("passing on " + topic));
        ExecutorService decoders =
                Executors.newFixedThreadPool(DECODERS, RestartingThread.daemons("decoding " + topic));
        onTheWay.clear();
        lastPrepared = CompletableFuture.completedFuture(null);
        lastSent = lastPrepared;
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
                List<ConsumerRecord<String, byte[]>> records = poll(consumer, order);
                if (!records.isEmpty()) {
                    onTheWay.add(new DeliveryInFlight(
                            passOn(records, decoders, sender),
                            offsetsAfter(records, consumer.assignment().size())));
                }
                commitOnArrival(consumer, records.isEmpty() ? 0 : DECODERS);
            }
        } finally {
            // What is still queued is decoded, since a decoder that waits for its turn cannot be interrupted.
            decoders.shutdown();
            sender.shutdownNow();
        }
    }

    private static List<ConsumerRecord<String, byte[]>> poll(
            KafkaConsumer<String, byte[]> consumer, PartitionTimeMerger order) {
        ConsumerRecords<String, byte[]> polled = consumer.poll(POLL);
        polled.partitions().forEach(partition -> order.add(partition, polled.records(partition)));
        Set<TopicPartition> behind = consumer.assignment().stream()
                .filter(partition -> consumer.currentLag(partition).orElse(1) > 0)
                .collect(Collectors.toSet());
        List<ConsumerRecord<String, byte[]>> records = order.drain(behind);
        consumer.resume(consumer.assignment());
        consumer.pause(consumer.assignment().stream().filter(order::holds).toList());
        return records;
    }

    /** After a failure, nothing later is sent. */
    private Future<?> passOn(List<ConsumerRecord<String, byte[]>> records, Executor decoders, Executor sender) {
        CompletableFuture<?> earlier = lastPrepared;
        CompletableFuture<Runnable> prepared =
                CompletableFuture.supplyAsync(() -> destination.prepare(records, earlier::join), decoders);
        lastPrepared = prepared;
        lastSent = prepared.thenAcceptBothAsync(lastSent, (passingOn, arrived) -> passingOn.run(), sender);
        return lastSent;
    }

    /** Commits what has arrived, and waits until no more than so many deliveries are on their way. */
    private void commitOnArrival(KafkaConsumer<String, byte[]> consumer, int mostLeft)
            throws IOException, InterruptedException {
        while (onTheWay.size() > mostLeft
                || (!onTheWay.isEmpty() && onTheWay.element().arrival().isDone())) {
            DeliveryInFlight oldest = onTheWay.remove();
            try {
                oldest.arrival().get();
            } catch (ExecutionException e) {
                throw new IOException("its records were not passed on: " + e.getCause(), e);
            }
            consumer.commitAsync(oldest.offsetsAfter(), null);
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
