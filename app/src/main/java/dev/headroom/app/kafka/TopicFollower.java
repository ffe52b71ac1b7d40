package dev.headroom.app.kafka;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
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

    /** The offsets of a partition from {@code start} to before {@code end}. */
    private record Unread(TopicPartition partition, long start, long end) {
        boolean isEmpty() {
            return start >= end;
        }
    }

    private final KafkaCluster cluster;
    private final String topic;
    private final boolean latestOnly;
    private final BooleanSupplier hasTime;
    private final Reader reader;
    private volatile boolean caughtUp;

    private TopicFollower(
            KafkaCluster cluster, String topic, boolean latestOnly, BooleanSupplier hasTime, Reader reader) {
        this.cluster = cluster;
        this.topic = topic;
        this.latestOnly = latestOnly;
        this.hasTime = hasTime;
        this.reader = reader;
    }

    public static TopicFollower everyRecord(KafkaCluster cluster, String topic, Reader reader) {
        return new TopicFollower(cluster, topic, false, () -> true, reader);
    }

    /**
     * Passes on only each key's latest among the records at hand, and reads the past newest first.
     *
     * @param hasTime whether the search for keys that have long been silent may go on now; it can be long, and seldom finds any
     */
    public static TopicFollower latestByKey(
            KafkaCluster cluster, String topic, BooleanSupplier hasTime, Reader reader) {
        return new TopicFollower(cluster, topic, true, hasTime, reader);
    }

    /** Whether the present state has been read. A key that had long been silent may still come later. */
    public boolean caughtUp() {
        return caughtUp;
    }

    @Override
    public void run() {
        try (KafkaConsumer<String, byte[]> live = cluster.consumer(Map.of());
                KafkaConsumer<String, byte[]> past = cluster.consumer(Map.of())) {
            List<TopicPartition> partitions = partitions(live, topic);
            Map<TopicPartition, Long> first = live.beginningOffsets(partitions);
            live.assign(partitions);
            Deque<Unread> older = new ArrayDeque<>();
            Set<String> known = new HashSet<>();
            live.endOffsets(partitions).forEach((partition, end) -> {
                live.seek(partition, end);
                older.add(readLatestRound(past, new Unread(partition, first.getOrDefault(partition, 0L), end), known));
            });
            caughtUp = true;
            while (true) {
                // Hours of superseded records may lie behind the latest, so they are read between polls of the present.
                older.removeIf(Unread::isEmpty);
                boolean searching = !older.isEmpty() && hasTime.getAsBoolean();
                readPresent(live.poll(searching ? Duration.ZERO : POLL), known);
                if (searching) {
                    older.add(readStretch(past, older.remove(), known));
                }
            }
        } finally {
            caughtUp = false;
        }
    }

    /** Reads back until keys only repeat, and returns what is left. */
    private Unread readLatestRound(KafkaConsumer<String, byte[]> consumer, Unread all, Set<String> known) {
        Unread rest = all;
        int before = -1;
        while (!rest.isEmpty() && known.size() > before) {
            before = known.size();
            rest = readStretch(consumer, rest, known);
        }
        return rest;
    }

    /** Reads the newest records, and returns what is left. */
    private Unread readStretch(KafkaConsumer<String, byte[]> consumer, Unread unread, Set<String> known) {
        long start = latestOnly ? Math.max(unread.start(), unread.end() - STRETCH) : unread.start();
        Map<String, ConsumerRecord<String, byte[]>> latest = new LinkedHashMap<>();
        scan(consumer, unread.partition(), start, unread.end(), record -> {
            if (!latestOnly) {
                reader.read(record, false);
            } else if (!known.contains(record.key())) {
                latest.put(record.key(), record);
            }
        });
        known.addAll(latest.keySet());
        latest.values().forEach(record -> reader.read(record, false));
        return new Unread(unread.partition(), unread.start(), start);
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
