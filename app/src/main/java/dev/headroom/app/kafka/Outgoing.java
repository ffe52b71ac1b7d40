package dev.headroom.app.kafka;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.Topics;
import dev.headroom.ingest.window.Batch;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** A record on its way to a topic. */
public record Outgoing(String topic, String key, byte[] value) {
    public static Outgoing json(String topic, String key, Object value) {
        return new Outgoing(topic, key, Json.write(value));
    }

    public static Outgoing of(Batch batch) {
        return new Outgoing(Topics.SAMPLES, batch.key(), batch.bytes());
    }

    public static Outgoing of(Rejection rejection) {
        return json(Topics.REJECTED, rejection.source(), rejection);
    }

    /** Counts the rejections of a stage, or of the door. */
    public static Counter rejections(String stage, MeterRegistry meters) {
        return Counter.builder("headroom.rejected.records")
                .description("Records sent to headroom.rejected.")
                .tag("stage", stage)
                .register(meters);
    }
}
