package dev.headroom.app.live;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.RestartingThread;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Kafka whether it is there, since its clients wait out an outage without a word. */
final class KafkaHealthCheck implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaHealthCheck.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final int PATIENCE_MILLIS = 5_000;

    private final String address;
    private final Admin admin;
    private final AtomicBoolean answering = new AtomicBoolean(true);
    private final RestartingThread worker;

    KafkaHealthCheck(KafkaCluster cluster) {
        this.address = cluster.address();
        this.admin = cluster.admin();
        this.worker = RestartingThread.every(INTERVAL, "watching Kafka", this::ask);
    }

    boolean answering() {
        return answering.get();
    }

    private void ask() throws InterruptedException {
        try {
            admin.describeCluster(new DescribeClusterOptions().timeoutMs(PATIENCE_MILLIS))
                    .nodes()
                    .get();
            if (!answering.getAndSet(true)) {
                LOG.info("Kafka at {} answers again.", address);
            }
        } catch (ExecutionException e) {
            if (answering.getAndSet(false)) {
                LOG.warn("Kafka at {} does not answer. Work goes on when it does.", address);
            }
        }
    }

    @Override
    public void close() {
        worker.close();
        admin.close(Duration.ZERO);
    }
}
