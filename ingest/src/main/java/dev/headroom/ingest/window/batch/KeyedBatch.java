package dev.headroom.ingest.window.batch;

/** A finished batch with the key of its stage. It is written as a record only if it has to go through Kafka. */
public record KeyedBatch(String key, BatchHeader header, SampleBatch samples) {
    public SamplesRecord toRecord() {
        BinaryWriter out = header.write(new BinaryWriter());
        samples.write(out);
        return new SamplesRecord(key, out.toBytes());
    }
}
