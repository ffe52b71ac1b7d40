package dev.headroom.app.kafka;

import dev.headroom.contracts.Json;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** How far each pulled source has been read, kept in Kafka so that any instance resumes where the last one stopped. */
public final class SourcePositions {
    private static final int VERSION = 1;

    record Position(int version, Instant readUntil) {}

    private SourcePositions() {}

    public static @Nullable Instant read(KafkaCluster cluster, String source) {
        AtomicReference<Instant> latest = new AtomicReference<>();
        TopicFollower.readAll(cluster, TopicLayout.POSITIONS, record -> {
            if (source.equals(record.key())) {
                latest.set(readUntil(record.value()));
            }
        });
        return latest.get();
    }

    public static Instant readUntil(byte[] record) {
        return Json.read(record, Position.class).readUntil();
    }

    public static OutgoingRecord record(String source, Instant readUntil) {
        return OutgoingRecord.json(TopicLayout.POSITIONS, source, new Position(VERSION, readUntil));
    }
}
