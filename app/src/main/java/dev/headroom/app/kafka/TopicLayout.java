package dev.headroom.app.kafka;

import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Headroom's topics and what each keeps. Topics that exist are left as their operator set them. */
public final class TopicLayout {
    /** How far each pulled source has been read. */
    static final String POSITIONS = "headroom.positions";

    /** Small segments, so that the cleaner keeps changelogs short and a restart quick. */
    public static final Map<String, String> CHANGELOG = compacted(Duration.ZERO);

    private static final long PARTITION_BYTES = 512L << 20;

    /** Confluent Cloud refuses a topic with smaller segments. */
    private static final long LEAST_SEGMENT_BYTES = 50L << 20;

    private TopicLayout() {}

    public static void create(Cluster cluster, int partitions) throws IOException, InterruptedException {
        // A stage must see every record of the one before it, so the latest hours are never compacted.
        Map<String, String> latest = compacted(Duration.ofHours(6));
        List<NewTopic> topics = List.of(
                topic(Topics.SAMPLES, partitions, kept(Duration.ofDays(2))),
                topic(Topics.WINDOWS, partitions, kept(Duration.ofDays(14))),
                topic(Topics.BASELINES, partitions, latest),
                topic(Topics.PROJECTIONS, partitions, latest),
                topic(Topics.ALERTS, partitions, kept(Duration.ofDays(400))),
                topic(Topics.REJECTED, 1, kept(Duration.ofDays(7))),
                topic(POSITIONS, 1, CHANGELOG));
        try (Admin admin = cluster.admin()) {
            Set<String> existing = admin.listTopics().names().get();
            List<NewTopic> missing = topics.stream()
                    .filter(topic -> !existing.contains(topic.name()))
                    .toList();
            Map<String, KafkaFuture<Void>> created = admin.createTopics(missing).values();
            for (NewTopic topic : missing) {
                awaitCreation(topic.name(), Objects.requireNonNull(created.get(topic.name())));
            }
        } catch (ExecutionException | KafkaException e) {
            throw new IOException("cannot use Kafka at " + cluster.address() + ": " + cluster.explain(e));
        }
    }

    private static void awaitCreation(String topic, KafkaFuture<Void> created)
            throws ExecutionException, InterruptedException {
        try {
            created.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof AuthorizationException) {
                throw new KafkaException(
                        "this user may not see or create the topic " + topic
                                + ". Headroom needs the topics that start with \"headroom\", and the groups and transactional ids that start with \"headroom-\".");
            }
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
    }

    private static NewTopic topic(String name, int partitions, Map<String, String> retention) {
        return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(retention);
    }

    private static Map<String, String> kept(Duration age) {
        return Map.of(
                "cleanup.policy", "delete",
                "retention.ms", Long.toString(age.toMillis()),
                "retention.bytes", Long.toString(PARTITION_BYTES),
                "segment.bytes", Long.toString(PARTITION_BYTES / 8),
                "max.message.bytes", Integer.toString(Cluster.MAX_RECORD_BYTES));
    }

    private static Map<String, String> compacted(Duration lag) {
        return Map.of(
                "cleanup.policy", "compact",
                "min.compaction.lag.ms", Long.toString(lag.toMillis()),
                "segment.bytes", Long.toString(LEAST_SEGMENT_BYTES),
                "max.message.bytes", Integer.toString(Cluster.MAX_RECORD_BYTES));
    }
}
