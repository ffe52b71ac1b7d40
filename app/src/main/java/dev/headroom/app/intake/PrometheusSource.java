package dev.headroom.app.intake;

import dev.headroom.app.kafka.KafkaCluster;
import dev.headroom.app.kafka.SourcePositions;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.source.PrometheusReader;
import dev.headroom.ingest.source.SourceCredentials;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * A Prometheus to read: its history first, and then each new sample.
 *
 * @param named whether the selectors come from a config, and so may be mistyped
 */
public record PrometheusSource(
        String url, SourceCredentials access, List<Selector> selectors, boolean named, Duration history) {

    /** Fails now where the address or the credentials' files are wrong. */
    public PrometheusSource {
        PrometheusReader.of(url, access, selectors, Instant.EPOCH, history);
    }

    void follow(SampleIntake intake, KafkaCluster cluster, Duration interval) throws InterruptedException {
        Instant earliest = intake.now().minus(history);
        Instant reached = SourcePositions.read(cluster, identity());
        PrometheusReader api = PrometheusReader.of(
                url, access, selectors, reached == null || reached.isBefore(earliest) ? earliest : reached, interval);
        if (named) {
            api.showNeighbours(intake, intake.now());
        }
        while (true) {
            Duration pause = api.step(intake, intake.now());
            intake.sendUntilAcknowledged(List.of(SourcePositions.record(identity(), api.position())));
            Thread.sleep(pause.toMillis());
        }
    }

    /** Other selectors make another source, so that a system added to the config gets its history too. */
    private String identity() {
        String source = url.replaceFirst("//[^/]*@", "//") + " " + access.tenant() + " " + selectors;
        return "prometheus/" + UUID.nameUUIDFromBytes(source.getBytes(StandardCharsets.UTF_8));
    }

    /** Without the address, which may hold a password. */
    @Override
    public String toString() {
        return "Prometheus";
    }
}
