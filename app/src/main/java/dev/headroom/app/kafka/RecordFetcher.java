package dev.headroom.app.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads single records by their offsets, one at a time. Thread-safe. */
public final class RecordFetcher implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaCluster cluster;
    private final Lock inUse = new ReentrantLock();
    private @Nullable KafkaConsumer<String, byte[]> consumer;

    public RecordFetcher(KafkaCluster cluster) {
        this.cluster = cluster;
    }

    /** The record's value. Throws {@link IOException} where Kafka does not give it in time, or no longer has it. */
    public byte[] fetch(TopicPartition partition, long offset) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        if (!inUse.tryLock(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
            throw new IOException("Kafka did not answer in time");
        }
        try {
            return read(partition, offset, deadline);
        } catch (KafkaException e) {
            throw new IOException(cluster.explain(e), e);
        } finally {
            inUse.unlock();
        }
    }

    private byte[] read(TopicPartition partition, long offset, long deadline) throws IOException {
        if (consumer == null) {
            // A broker always sends the first batch whole, however small the limit.
            consumer = cluster.consumer(Map.of("max.partition.fetch.bytes", 1, "fetch.max.wait.ms", 10));
        }
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
        while (System.nanoTime() < deadline) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                if (record.offset() != offset) {
                    throw new IOException(partition + " no longer has offset " + offset);
                }
                return record.value();
            }
        }
        throw new IOException("Kafka did not answer in time");
    }

    @Override
    public void close() {
        inUse.lock();
        try {
            if (consumer != null) {
                consumer.close();
            }
        } finally {
            inUse.unlock();
        }
    }
}
