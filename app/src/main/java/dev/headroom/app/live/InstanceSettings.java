package dev.headroom.app.live;

import dev.headroom.app.http.AccessControl;
import dev.headroom.app.intake.PulledSources;
import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.streams.StageName;
import dev.headroom.ingest.window.filter.SeriesFilter;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one running instance is asked to do.
 *
 * @param inputs asked for once Kafka has started, so that a large config can be read meanwhile
 */
public record InstanceSettings(
        Supplier<Inputs> inputs, Kafka kafka, Set<StageName> stages, Http http, List<URI> alertmanagers, Path dataDir) {

    /** Where samples come from, and which of them are kept. */
    public record Inputs(SeriesFilter filter, PulledSources sources) {}

    /**
     * @param cluster null for the embedded broker
     * @param brokerPort the embedded broker's; 0 takes any free one
     * @param partitions of each topic that has to be created
     * @param threads for each stage
     */
    public record Kafka(@Nullable KafkaCluster cluster, int brokerPort, int partitions, int threads) {
        public static final Kafka EMBEDDED = new Kafka(null, 0, 1, 1);
    }

    /** @param externalUrl where notifications link to, if that is not the address listened on */
    public record Http(
            InetSocketAddress listen,
            AccessControl accessControl,
            @Nullable URI externalUrl) {
        public static final int PORT = 9740;

        public static Http onLoopback(int port) {
            return new Http(new InetSocketAddress("127.0.0.1", port), new AccessControl(null, null, false), null);
        }
    }
}
