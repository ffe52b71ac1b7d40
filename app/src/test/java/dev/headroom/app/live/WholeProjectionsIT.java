package dev.headroom.app.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.app.kafka.AcknowledgedProducer;
import dev.headroom.app.kafka.EmbeddedBroker;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.OutgoingRecord;
import dev.headroom.app.kafka.RecordFetcher;
import dev.headroom.app.kafka.TopicLayout;
import dev.headroom.contracts.Topics;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.solver.web.RefusedRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeProjectionsIT {
    @Test
    void aProjectionThatItsFileNoLongerGivesComesFromKafka(@TempDir Path folder) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            KafkaCluster cluster = new KafkaCluster(broker.address());
            TopicLayout.create(cluster, 1);
            try (AcknowledgedProducer producer = new AcknowledgedProducer(cluster);
                    RecordFetcher fetcher = new RecordFetcher(cluster);
                    WholeProjections projections = new WholeProjections(partition -> true, fetcher, folder)) {
                producer.send(List.of(new OutgoingRecord(Topics.PROJECTIONS, "shop", large("from Kafka"))));
                Supplier<Projection> whole = projections.keep(
                        "shop", new ConsumerRecord<>(Topics.PROJECTIONS, 0, 0, "shop", large("from the file")));
                assertThat(whole.get().bottleneck()).isEqualTo("from the file");

                // A read on an interrupted thread closes the file for good.
                Thread.currentThread().interrupt();
                assertThatThrownBy(whole::get).isInstanceOf(RefusedRequest.class);
                assertThat(Thread.interrupted()).isTrue();

                assertThat(whole.get().bottleneck()).isEqualTo("from Kafka");
            }
        }
    }

    /** Too large to wait in memory for a later write, however it is compressed. */
    private static byte[] large(String bottleneck) {
        byte[] noise = new byte[300_000];
        new Random(1).nextBytes(noise);
        return "{\"system\": \"shop\", \"bottleneck\": \"%s\", \"noise\": \"%s\"}"
                .formatted(bottleneck, HexFormat.of().formatHex(noise))
                .getBytes(StandardCharsets.UTF_8);
    }
}
