package dev.headroom.app.live;

import dev.headroom.app.kafka.Compression;
import dev.headroom.app.kafka.RecordFetcher;
import dev.headroom.app.spill.SpillingMap;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.solver.web.RefusedRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where a system's whole projection is found when a request needs it. An instance keeps those of the systems that it solves itself in a
 * temporary file, and reads any other from the topic. Thread-safe.
 */
final class WholeProjections implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WholeProjections.class);

    private final IntPredicate solvedHere;
    private final RecordFetcher fetcher;
    private final SpillingMap<String> compressedBySystem;

    /** @param solvedHere whether this instance solves the systems of a partition */
    WholeProjections(IntPredicate solvedHere, RecordFetcher fetcher, Path folder) {
        this.solvedHere = solvedHere;
        this.fetcher = fetcher;
        this.compressedBySystem = new SpillingMap<>(folder);
    }

    /**
     * Takes a system's latest record. What it returns gives that projection or a later one, and throws {@link RefusedRequest} while it is
     * neither kept here nor given by Kafka.
     */
    synchronized Supplier<Projection> keep(String system, ConsumerRecord<String, byte[]> record) {
        if (solvedHere.test(record.partition())) {
            compressedBySystem.put(system, Compression.compress(record.value()));
        } else {
            compressedBySystem.remove(system);
        }
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        long offset = record.offset();
        return () -> Json.read(kept(system).orElseGet(() -> fetch(partition, offset)), Projection.class);
    }

    private synchronized Optional<byte[]> kept(String system) {
        try {
            return Optional.ofNullable(compressedBySystem.get(system)).map(Compression::uncompress);
        } catch (IOException e) {
            LOG.debug("A projection is read from Kafka, since its temporary file does not give it.", e);
            return Optional.empty();
        }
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

    @Override
    public synchronized void close() {
        compressedBySystem.close();
    }
}
