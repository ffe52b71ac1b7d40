package dev.headroom.app.kafka;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.Topics;
import dev.headroom.ingest.window.batch.SamplesRecord;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;

/** A record on its way to a topic. */
public record OutgoingRecord(String topic, String key, byte[] value) {
    public static OutgoingRecord json(String topic, String key, Object value) {
        return new OutgoingRecord(topic, key, Json.write(value));
    }

    public static OutgoingRecord of(SamplesRecord batch) {
        return new OutgoingRecord(Topics.SAMPLES, batch.key(), batch.bytes());
    }

    public static OutgoingRecord of(Rejection rejection) {
        return json(Topics.REJECTED, rejection.source(), rejection);
    }

    /** Counts the rejections of a stage, or of the series filter. */
    public static Counter rejections(String stage, MeterRegistry meters) {
        return Counter.builder("headroom.rejected.records")
                .description("Records sent to headroom.rejected.")
                .tag("stage", stage)
                .register(meters);
    }
}
