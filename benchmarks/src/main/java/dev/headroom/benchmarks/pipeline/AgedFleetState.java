package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterOutputStream;

/**
 * Gives a fleet the state of a long history, which would take days to send. One system is replayed, and its snapshots are written to the
 * changelogs under every system's name. They are taken at many moments, so that the systems' refits do not all fall due together.
 */
final class AgedFleetState {
    private static final int MOMENTS = 100;
    private static final Duration BETWEEN_MOMENTS = Duration.ofMinutes(3);
    private static final int JOURNAL_VERSION = 2;

    private AgedFleetState() {}

    /** The topics must have one partition. An instance takes the state up at its next start. */
    static void write(KafkaCluster cluster, int systems, Duration age, Instant until)
            throws IOException, InterruptedException {
        AgingSystem aging = new AgingSystem(until.minus(age).minus(BETWEEN_MOMENTS.multipliedBy(MOMENTS)));
        aging.advance(age);
        try (AcknowledgedProducer producer = new AcknowledgedProducer(cluster)) {
            for (int moment = 0; moment < MOMENTS; moment++) {
                aging.advance(BETWEEN_MOMENTS);
                byte[] builder = journalEntry(aging.builderSnapshot());
                byte[] solver = journalEntry(aging.solverSnapshot());
                List<OutgoingRecord> records = new ArrayList<>();
                for (int system = moment; system < systems; system += MOMENTS) {
                    String key = "snapshot/0/s" + system;
                    records.add(new OutgoingRecord("headroom-model-builder-evidence-changelog", key, builder));
                    records.add(new OutgoingRecord("headroom-solver-service-outlook-changelog", key, solver));
                }
                producer.send(records);
            }
        }
    }

    /** A snapshot of the first generation, in one part. */
    private static byte[] journalEntry(byte[] snapshot) throws IOException {
        ByteArrayOutputStream entry = new ByteArrayOutputStream();
        DataOutputStream header = new DataOutputStream(entry);
        header.writeByte(JOURNAL_VERSION);
        header.writeLong(1);
        header.writeInt(1);
        try (OutputStream packed = new DeflaterOutputStream(entry)) {
            packed.write(snapshot);
        }
        return entry.toByteArray();
    }
}
