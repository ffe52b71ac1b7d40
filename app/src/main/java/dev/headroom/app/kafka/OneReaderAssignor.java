package dev.headroom.app.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives all of a topic's partitions to one member, so that {@link PartitionTimeMerger} sees them all; the others stand by. Public
 * because Kafka creates it by name.
 */
public final class OneReaderAssignor implements ConsumerPartitionAssignor {
    @Override
    public GroupAssignment assign(org.apache.kafka.common.Cluster metadata, GroupSubscription group) {
        Map<String, Assignment> assignments = new HashMap<>();
        Set<String> taken = new HashSet<>();
        new TreeMap<>(group.groupSubscription()).forEach((member, subscription) -> {
            List<TopicPartition> partitions = new ArrayList<>();
            for (String topic : subscription.topics()) {
                if (taken.add(topic)) {
                    metadata.partitionsForTopic(topic)
                            .forEach(p -> partitions.add(new TopicPartition(topic, p.partition())));
                }
            }
            assignments.put(member, new Assignment(partitions));
        });
        return new GroupAssignment(assignments);
    }

    @Override
    public String name() {
        return "headroom-one-reader";
    }
}
