package dev.headroom.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class TimeOrderTest {
    private static final TopicPartition A = new TopicPartition("metrics", 0);
    private static final TopicPartition B = new TopicPartition("metrics", 1);

    private final PartitionTimeMerger order = new PartitionTimeMerger();

    private void fetched(TopicPartition partition, long... times) {
        order.add(
                partition,
                LongStream.of(times)
                        .mapToObj(time -> new ConsumerRecord<>(
                                "metrics",
                                partition.partition(),
                                time,
                                time,
                                TimestampType.CREATE_TIME,
                                0,
                                0,
                                "",
                                new byte[0],
                                new RecordHeaders(),
                                Optional.empty()))
                        .toList());
    }

    @Test
    void aPartitionThatIsAheadWaitsForOneThatHasMoreToFetch() {
        fetched(A, 1, 4, 9);
        assertThat(order.drain(Set.of(B))).isEmpty();
        fetched(B, 2, 5);
        assertThat(order.drain(Set.of(B))).extracting(ConsumerRecord::timestamp).containsExactly(1L, 2L, 4L, 5L);
        assertThat(order.drain(Set.of())).extracting(ConsumerRecord::timestamp).containsExactly(9L);
    }
}
