package dev.headroom.app.kafka;

import dev.headroom.contracts.Json;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** How far each pulled source has been read, kept in Kafka so that any instance resumes where the last one stopped. */
public final class Positions {
    private static final int VERSION = 1;

    record Position(int version, Instant readUntil) {}

    private Positions() {}

    public static @Nullable Instant read(Cluster cluster, String source) {
        AtomicReference<Instant> latest = new AtomicReference<>();
        TopicTail.readAll(cluster, TopicLayout.POSITIONS, record -> {
            if (source.equals(record.key())) {
                latest.set(Json.read(record.value(), Position.class).readUntil());
            }
        });
        return latest.get();
    }

    public static Outgoing record(String source, Instant readUntil) {
        return Outgoing.json(TopicLayout.POSITIONS, source, new Position(VERSION, readUntil));
    }
}
