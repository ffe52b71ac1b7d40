package dev.headroom.app.kafka;

import dev.headroom.contracts.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Headroom's topics and what each keeps. Topics that exist are left as their operator set them. */
public final class TopicLayout {
    /** How far each pulled source has been read. */
    static final String POSITIONS = "headroom.positions";

    /** Small segments, so that the cleaner keeps changelogs short and a restart quick. */
    public static final Map<String, String> CHANGELOG = compacted(Duration.ZERO);

    private static final Logger LOG = LoggerFactory.getLogger(TopicLayout.class);
    private static final long PARTITION_BYTES = 512L << 20;

    /** Confluent Cloud refuses a topic with smaller segments. */
    private static final long LEAST_SEGMENT_BYTES = 50L << 20;

    private TopicLayout() {}

    public static void create(KafkaCluster cluster, int partitions) throws IOException, InterruptedException {
        create(cluster, partitions, Map.of());
    }

    /**
     * Changelogs are made here too, since Kafka Streams would try again for ever with settings that a cluster refuses.
     *
     * @param changelogs by name, each with the input topic of its stage
     */
    public static void create(KafkaCluster cluster, int partitions, Map<String, String> changelogs)
            throws IOException, InterruptedException {
        // A stage must see every record of the one before it, so the latest hours are never compacted.
        Map<String, String> latest = compacted(Duration.ofHours(6));
        List<NewTopic> topics = new ArrayList<>(List.of(
                topic(Topics.SAMPLES, partitions, kept(Duration.ofDays(2))),
                topic(Topics.WINDOWS, partitions, kept(Duration.ofDays(14))),
                topic(Topics.BASELINES, partitions, latest),
                topic(Topics.PROJECTIONS, partitions, latest),
                topic(Topics.ALERTS, partitions, kept(Duration.ofDays(400))),
                topic(Topics.REJECTED, 1, kept(Duration.ofDays(7))),
                topic(POSITIONS, 1, CHANGELOG)));
        try (Admin admin = cluster.admin()) {
            ExistingTopics existing = ExistingTopics.in(admin);
            changelogs.forEach((changelog, input) ->
                    topics.add(topic(changelog, existing.partitions(input).orElse(partitions), CHANGELOG)));
            existing.check(changelogs);
            existing.expiring(admin, changelogs.keySet())
                    .forEach(changelog -> LOG.warn(
                            "{} deletes old records, and a stage's state with them. Set its cleanup.policy to compact.",
                            changelog));
            createAll(
                    admin,
                    topics.stream()
                            .filter(topic -> existing.partitions(topic.name()).isEmpty())
                            .toList());
        } catch (ExecutionException | KafkaException e) {
            throw new IOException("cannot use Kafka at " + cluster.address() + ": " + cluster.explain(e));
        }
    }

    private static void createAll(Admin admin, List<NewTopic> topics) throws ExecutionException, InterruptedException {
        Map<String, KafkaFuture<Void>> created = admin.createTopics(topics).values();
        List<NewTopic> again = new ArrayList<>();
        for (NewTopic topic : topics) {
            try {
                Objects.requireNonNull(created.get(topic.name())).get();
            } catch (ExecutionException e) {
                if (e.getCause() instanceof AuthorizationException) {
                    throw new KafkaException(
                            "this user may not see or create the topic " + topic.name()
                                    + ". Headroom needs the topics that start with \"headroom\", and the groups and transactional ids that start with \"headroom-\".");
                }
                if (e.getCause() instanceof PolicyViolationException
                        || e.getCause() instanceof InvalidConfigurationException) {
                    again.add(plainer(topic)
                            .orElseThrow(() -> new KafkaException(
                                    "it refuses the topic " + topic.name() + ": " + e.getMessage())));
                } else if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
        if (!again.isEmpty()) {
            LOG.info("Kafka refuses some settings of {} topics. Trying with fewer.", again.size());
            createAll(admin, again);
        }
    }

    /**
     * The topic without the next setting that managed clusters refuse, or empty where none is left. Compaction that cannot be
     * delayed could take records before the next stage has read them, so they then expire by age instead.
     */
    private static Optional<NewTopic> plainer(NewTopic topic) {
        Map<String, String> settings = new HashMap<>(topic.configs());
        if (settings.remove("segment.bytes") == null) {
            String lag = settings.remove("min.compaction.lag.ms");
            if (lag == null) {
                return Optional.empty();
            }
            if (!lag.equals("0")) {
                settings = new HashMap<>(kept(Duration.ofDays(2)));
                settings.remove("segment.bytes");
            }
        }
        return Optional.of(topic(topic.name(), topic.numPartitions(), settings));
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
                "max.message.bytes", Integer.toString(KafkaCluster.MAX_RECORD_BYTES));
    }

    private static Map<String, String> compacted(Duration lag) {
        return Map.of(
                "cleanup.policy", "compact",
                "min.compaction.lag.ms", Long.toString(lag.toMillis()),
                "segment.bytes", Long.toString(LEAST_SEGMENT_BYTES),
                "max.message.bytes", Integer.toString(KafkaCluster.MAX_RECORD_BYTES));
    }
}
