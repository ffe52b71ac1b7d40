package dev.headroom.app.live;

import dev.headroom.app.kafka.Compression;
import dev.headroom.app.kafka.RecordFetcher;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.solver.web.RefusedRequest;
import java.io.IOException;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Where a system's whole projection is found when a request needs it. An instance holds those of the systems that it solves itself,
 * compressed, and reads any other from the topic.
 *
 * @param solvedHere whether this instance solves the systems of a partition
 */
record WholeProjections(IntPredicate solvedHere, RecordFetcher fetcher) {
    /** What it returns throws {@link RefusedRequest} while Kafka cannot give the record. */
    Supplier<Projection> keep(ConsumerRecord<String, byte[]> record) {
        if (solvedHere.test(record.partition())) {
            byte[] compressed = Compression.compress(record.value());
            return () -> Json.read(Compression.uncompress(compressed), Projection.class);
        }
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        long offset = record.offset();
        return () -> Json.read(fetch(partition, offset), Projection.class);
    }

    private byte[] fetch(TopicPartition partition, long offset) {
        try {
            return fetcher.fetch(partition, offset);
        } catch (IOException e) {
            throw new RefusedRequest(
                    503, "This system's projection could not be read from Kafka: " + e.getMessage() + ". Try again.");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedRequest(503, "This instance is stopping. Try again.");
        }
    }
}
