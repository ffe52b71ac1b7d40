package dev.headroom.ingest.decode;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.Sample;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Records of a metrics topic, decoded into one group for the series filter. */
public final class TopicRecordGroup {
    private final List<Sample> samples = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();

    /**
     * @param millis the time of samples that carry none
     * @param place asked for only where it is needed, since a topic may carry a record for every sample
     */
    public void add(byte[] record, long millis, Supplier<String> place) {
        Sample only = KafkaAdapterRecord.read(record);
        if (only != null) {
            samples.add(only);
            return;
        }
        DecodedBody decoded = Decoders.record().decode(record, place.get(), Instant.ofEpochMilli(millis));
        samples.addAll(decoded.samples());
        rejections.addAll(decoded.rejections());
    }

    public List<Sample> samples() {
        return samples;
    }

    public List<Rejection> rejections() {
        return rejections;
    }
}
