package dev.headroom.app.kafka;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Merges a topic's partitions by record time.
 *
 * <p>Metrics topics are unkeyed, and a consumer that is catching up is handed one partition's hours before another's
 * minutes. Passed on like that, the first would close windows that the second still belongs in.
 */
final class PartitionTimeMerger {
    private final Map<TopicPartition, Deque<ConsumerRecord<String, byte[]>>> waiting = new HashMap<>();

    void add(TopicPartition partition, List<ConsumerRecord<String, byte[]>> records) {
        waiting.computeIfAbsent(partition, unused -> new ArrayDeque<>()).addAll(records);
    }

    boolean holds(TopicPartition partition) {
        Deque<ConsumerRecord<String, byte[]>> queue = waiting.get(partition);
        return queue != null && !queue.isEmpty();
    }

    void clear() {
        waiting.clear();
    }

    /** Takes records, oldest first, for as long as none of the partitions that have more to fetch could precede them. */
    List<ConsumerRecord<String, byte[]>> drain(Set<TopicPartition> behind) {
        List<ConsumerRecord<String, byte[]>> ordered = new ArrayList<>();
        if (!behind.stream().allMatch(this::holds)) {
            return ordered;
        }
        PriorityQueue<Map.Entry<TopicPartition, Deque<ConsumerRecord<String, byte[]>>>> heads = new PriorityQueue<>(
                Comparator.comparingLong(queue -> queue.getValue().getFirst().timestamp()));
        waiting.entrySet().stream().filter(queue -> !queue.getValue().isEmpty()).forEach(heads::add);
        for (var oldest = heads.poll(); oldest != null; oldest = heads.poll()) {
            Deque<ConsumerRecord<String, byte[]>> queue = oldest.getValue();
            long until = heads.isEmpty()
                    ? Long.MAX_VALUE
                    : heads.element().getValue().getFirst().timestamp();
            do {
                ordered.add(queue.removeFirst());
            } while (!queue.isEmpty() && queue.getFirst().timestamp() <= until);
            if (!queue.isEmpty()) {
                heads.add(oldest);
            } else if (behind.contains(oldest.getKey())) {
                break;
            }
        }
        return ordered;
    }
}
