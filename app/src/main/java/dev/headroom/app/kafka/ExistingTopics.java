package dev.headroom.app.kafka;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;

/** Headroom's topics as a cluster has them already, perhaps from an operator's hand. */
record ExistingTopics(Map<String, TopicDescription> topics) {
    static ExistingTopics in(Admin admin) throws ExecutionException, InterruptedException {
        List<String> own = admin.listTopics().names().get().stream()
                .filter(name -> name.startsWith("headroom"))
                .toList();
        return new ExistingTopics(admin.describeTopics(own).allTopicNames().get());
    }

    Optional<Integer> partitions(String topic) {
        return Optional.ofNullable(topics.get(topic))
                .map(found -> found.partitions().size());
    }

    /** Throws for a changelog that Kafka Streams could never use. Each is given with the input topic of its stage. */
    void check(Map<String, String> changelogs) {
        changelogs.forEach((changelog, input) -> {
            Optional<Integer> has = partitions(changelog);
            Optional<Integer> needs = partitions(input);
            if (has.isPresent() && needs.isPresent() && !has.equals(needs)) {
                throw new KafkaException(changelog + " has " + has.get() + " partitions, and needs as many as " + input
                        + ", which has " + needs.get() + ".");
            }
        });
    }

    /** Those of some topics that delete records by age or size. None, where this user may not read their settings. */
    List<String> expiring(Admin admin, Set<String> names) throws ExecutionException, InterruptedException {
        List<ConfigResource> known = names.stream()
                .filter(topics::containsKey)
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList();
        try {
            return admin.describeConfigs(known).all().get().entrySet().stream()
                    .filter(topic -> topic.getValue().entries().stream()
                            .anyMatch(setting -> setting.name().equals("cleanup.policy")
                                    && String.valueOf(setting.value()).contains("delete")))
                    .map(topic -> topic.getKey().name())
                    .sorted()
                    .toList();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof AuthorizationException) {
                return List.of();
            }
            throw e;
        }
    }
}
