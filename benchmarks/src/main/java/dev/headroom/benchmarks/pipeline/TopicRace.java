package dev.headroom.benchmarks.pipeline;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.contracts.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A topic of prometheus-kafka-adapter records, read by Headroom with its ingest stage running, and then by a bare
 * consumer that only parses each record with Jackson. The first half of the topic warms each up. It has 20 million records,
 * or as many millions as are given: with far fewer, the JVM is still compiling Kafka's code all through the race.
 */
public final class TopicRace {
    private static final String TOPIC = "race";
    private static final int SYSTEMS = 100;
    private static final int RECORDS_PER_SCRAPE = SYSTEMS * SyntheticFleet.SERIES;

    record AdapterRecord(String timestamp, String value, String name, Map<String, String> labels) {}

    private TopicRace() {}

    public static void main(String[] arguments) throws Exception {
        int half = (arguments.length == 0 ? 20 : Integer.parseInt(arguments[0])) * 500_000;
        SyntheticFleet fleet = new SyntheticFleet(SYSTEMS);
        try (ServerProcess headroom = ServerProcess.headroom(fleet.config(), "--stages", "ingest", "--topic", TOPIC)) {
            KafkaCluster cluster = headroom.broker();
            fill(cluster, fleet, 2 * half / RECORDS_PER_SCRAPE);
            String taken = "headroom_selected_samples_total";
            headroom.await(() -> headroom.metric(taken) >= half);
            long start = System.nanoTime();
            double before = headroom.metric(taken);
            headroom.await(() -> headroom.metric(taken) >= 2 * half);
            double ours = 1e9 * (2 * half - before) / (System.nanoTime() - start);
            headroom.await(() -> headroom.metric("headroom_stage_lag_records") == 0);
            if (headroom.metric("headroom_dropped_samples_total") > 0) {
                throw new IllegalStateException("samples were dropped, so the race does not count");
            }
            double bare = bareRecordsPerSecond(cluster, half);
            System.out.printf(
                    "Metrics topic, records/s: bare consumer %,.0f, Headroom %,.0f. Ratio %.2f.%n",
                    bare, ours, ours / bare);
        }
    }

    /** In one transaction, so that Headroom sees none of it until the writing is over. */
    private static void fill(KafkaCluster cluster, SyntheticFleet fleet, int scrapes)
            throws InterruptedException, ExecutionException {
        try (Admin admin = cluster.admin()) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
        }
        Map<String, Object> settings = Map.of(
                "transactional.id",
                TOPIC,
                "transaction.timeout.ms",
                600_000,
                "compression.type",
                "lz4",
                "batch.size",
                256 << 10,
                "linger.ms",
                50);
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(cluster.settings(settings), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            long start = (System.currentTimeMillis() / 1000 * 1000) - scrapes * SyntheticFleet.STEP_MILLIS;
            for (int step = 0; step < scrapes * SYSTEMS; step++) {
                write(producer, fleet, step % SYSTEMS, start + step / SYSTEMS * SyntheticFleet.STEP_MILLIS);
            }
            producer.commitTransaction();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send did.
    private static void write(KafkaProducer<byte[], byte[]> producer, SyntheticFleet fleet, int system, long millis) {
        double[] counters = fleet.advance(system, millis);
        String time = Instant.ofEpochMilli(millis).toString();
        for (int series = 0; series < counters.length; series++) {
            Map<String, String> labels = SyntheticFleet.labels(system, series);
            producer.send(new ProducerRecord<>(
                    TOPIC,
                    Json.write(new AdapterRecord(
                            time, Double.toString(counters[series]), labels.getOrDefault("__name__", ""), labels))));
        }
    }

    private static double bareRecordsPerSecond(KafkaCluster cluster, int half) {
        try (KafkaConsumer<String, byte[]> consumer = cluster.consumer(Map.of("max.poll.records", 20_000))) {
            consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
            long start = 0;
            int parsed = 0;
            while (parsed < 2 * half) {
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    parsed += Json.read(record.value(), AdapterRecord.class)
                                    .labels()
                                    .isEmpty()
                            ? 0
                            : 1;
                    start = parsed == half ? System.nanoTime() : start;
                }
            }
            return 1e9 * half / (System.nanoTime() - start);
        }
    }
}
