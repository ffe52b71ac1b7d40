package dev.headroom.app.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/** Hands records to Kafka, and returns only once Kafka has them. Thread-safe. */
public final class AcknowledgedProducer implements AutoCloseable {
    private final KafkaCluster cluster;
    private final KafkaProducer<String, byte[]> producer;

    public AcknowledgedProducer(KafkaCluster cluster) {
        this.cluster = cluster;
        this.producer = cluster.producer();
    }

    /** @throws IOException where any record was not acknowledged; the others may have been */
    public void send(List<OutgoingRecord> records) throws IOException, InterruptedException {
        List<Future<?>> receipts = new ArrayList<>(records.size());
        try {
            for (OutgoingRecord record : records) {
                Future<?> receipt = producer.send(new ProducerRecord<>(record.topic(), record.key(), record.value()));
                if (receipt.isDone()) {
                    // Refused at once, after a wait that the other records need not repeat.
                    receipt.get();
                }
                receipts.add(receipt);
            }
            for (Future<?> receipt : receipts) {
                receipt.get();
            }
        } catch (ExecutionException | KafkaException | IllegalStateException e) {
            throw new IOException("Kafka at " + cluster.address() + " did not take the samples: " + cluster.explain(e));
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }
}
