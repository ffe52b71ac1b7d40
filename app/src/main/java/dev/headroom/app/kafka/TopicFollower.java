package dev.headroom.app.kafka;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Follows all of one of Headroom's own topics, outside any group, so that every instance knows every system. */
public final class TopicFollower implements RestartingThread.Job {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final long STRETCH = 2_000;

    /** Takes a record; {@code fresh} is false for what was on the topic before this instance started. */
    @FunctionalInterface
    public interface Reader {
        void read(ConsumerRecord<String, byte[]> record, boolean fresh);
    }

    private final KafkaCluster cluster;
    private final String topic;
    private final boolean latestOnly;
    private final Reader reader;
    private volatile boolean caughtUp;

    private TopicFollower(KafkaCluster cluster, String topic, boolean latestOnly, Reader reader) {
        this.cluster = cluster;
        this.topic = topic;
        this.latestOnly = latestOnly;
        this.reader = reader;
    }

    public static TopicFollower everyRecord(KafkaCluster cluster, String topic, Reader reader) {
        return new TopicFollower(cluster, topic, false, reader);
    }

    /** Passes on only each key's latest among the records at hand, and reads the past newest first. */
    public static TopicFollower latestByKey(KafkaCluster cluster, String topic, Reader reader) {
        return new TopicFollower(cluster, topic, true, reader);
    }

    /** Whether the present state has been read. */
    public boolean caughtUp() {
        return caughtUp;
    }

    @Override
    public void run() {
        try (KafkaConsumer<String, byte[]> live = cluster.consumer(Map.of());
                KafkaConsumer<String, byte[]> past = cluster.consumer(Map.of())) {
            List<TopicPartition> partitions = partitions(live, topic);
            Map<TopicPartition, Long> first = live.beginningOffsets(partitions);
            Map<TopicPartition, Long> unreadBefore = new HashMap<>(live.endOffsets(partitions));
            live.assign(partitions);
            unreadBefore.forEach(live::seek);
            Set<String> known = new HashSet<>();
            while (true) {
                // Hours of superseded records may lie behind the latest, so the past is read between polls of the
                // present.
                for (TopicPartition partition : List.copyOf(unreadBefore.keySet())) {
                    long beginning = first.getOrDefault(partition, 0L);
                    long end = unreadBefore.getOrDefault(partition, 0L);
                    long start = latestOnly ? Math.max(beginning, end - STRETCH) : beginning;
                    readPast(past, partition, start, end, known);
                    unreadBefore.compute(partition, (same, old) -> start > beginning ? start : null);
                }
                caughtUp = true;
                readPresent(live.poll(unreadBefore.isEmpty() ? POLL : Duration.ZERO), known);
            }
        } finally {
            caughtUp = false;
        }
    }

    private void readPast(
            KafkaConsumer<String, byte[]> consumer, TopicPartition partition, long start, long end, Set<String> known) {
        Map<String, ConsumerRecord<String, byte[]>> latest = new LinkedHashMap<>();
        scan(consumer, partition, start, end, record -> {
            if (!latestOnly) {
                reader.read(record, false);
            } else if (!known.contains(record.key())) {
                latest.put(record.key(), record);
            }
        });
        known.addAll(latest.keySet());
        latest.values().forEach(record -> reader.read(record, false));
    }

    private void readPresent(Iterable<ConsumerRecord<String, byte[]>> records, Set<String> known) {
        Map<String, ConsumerRecord<String, byte[]>> latest = new LinkedHashMap<>();
        for (ConsumerRecord<String, byte[]> record : records) {
            if (record.value() != null && latestOnly) {
                latest.put(record.key(), record);
            } else if (record.value() != null) {
                reader.read(record, true);
            }
        }
        known.addAll(latest.keySet());
        latest.values().forEach(record -> reader.read(record, true));
    }

    /** All that a topic holds now, partition by partition. */
    public static void readAll(KafkaCluster cluster, String topic, Consumer<ConsumerRecord<String, byte[]>> each) {
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of("fetch.max.wait.ms", 10))) {
            List<TopicPartition> partitions = partitions(consumer, topic);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            partitions.forEach(partition -> scan(consumer, partition, 0, ends.getOrDefault(partition, 0L), each));
        }
    }

    private static void scan(
            KafkaConsumer<String, byte[]> consumer,
            TopicPartition partition,
            long start,
            long end,
            Consumer<ConsumerRecord<String, byte[]>> each) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, start);
        while (consumer.position(partition) < end) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                if (record.offset() < end && record.value() != null) {
                    each.accept(record);
                }
            }
        }
    }

    private static List<TopicPartition> partitions(KafkaConsumer<String, byte[]> consumer, String topic) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .sorted(Comparator.comparingInt(TopicPartition::partition))
                .toList();
        if (partitions.isEmpty()) {
            throw new IllegalStateException("the topic " + topic + " is not there yet.");
        }
        return partitions;
    }
}
