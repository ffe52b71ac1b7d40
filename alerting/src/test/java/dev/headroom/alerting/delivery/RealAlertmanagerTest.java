package dev.headroom.alerting.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.contracts.alert.Alert;
import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealAlertmanagerTest {
    @Test
    void passesAFiringAndThenAResolvedShiftToAWebhook(@TempDir Path folder) throws Exception {
        Optional<Path> program = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(dir -> Stream.of(Path.of(dir, "alertmanager"), Path.of(dir, "prometheus-alertmanager")))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(program.isPresent(), "Alertmanager is not installed");
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (Receiver webhook = new Receiver()) {
            Path config = Files.writeString(folder.resolve("alertmanager.yml"), """
                    route: {receiver: hook, group_wait: 0s, group_interval: 1s}
                    receivers: [{name: hook, webhook_configs: [{url: "%s"}]}]
                    """.formatted(webhook.address("")));
            Process alertmanager = new ProcessBuilder(
                            program.get().toString(),
                            "--config.file=" + config,
                            "--storage.path=" + folder,
                            "--cluster.listen-address=",
                            "--web.listen-address=127.0.0.1:" + port)
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
            try {
                MovingClock clock = new MovingClock(Instant.now().minusSeconds(60));
                var delivery = new AlertmanagerDelivery(
                        List.of(URI.create("http://127.0.0.1:" + port)), URI.create("http://127.0.0.1:9740/"), clock);
                Alert alert = AlertmanagerDeliveryTest.shift(clock.instant());
                delivery.accept(alert);
                JsonNode firing = notified(delivery, webhook);
                assertThat(firing.at("/status").asText()).isEqualTo("firing");
                assertThat(firing.at("/labels/alertname").asText()).isEqualTo("BottleneckShift");
                assertThat(firing.at("/labels/to").asText()).isEqualTo("disk");
                assertThat(firing.at("/annotations/action").asText()).isEqualTo("Add disks.");
                assertThat(firing.at("/generatorURL").asText()).endsWith("/#system=shop");

                delivery.accept(alert.resolved(clock.instant().plusSeconds(30)));
                clock.advance(AlertResendQueue.SHORTEST_FIRING);
                assertThat(notified(delivery, webhook).at("/status").asText()).isEqualTo("resolved");
            } finally {
                alertmanager.destroyForcibly().waitFor();
            }
        }
    }

    /** The first attempts meet an Alertmanager that is still starting: a real outage. */
    private static JsonNode notified(AlertmanagerDelivery delivery, Receiver webhook) throws InterruptedException {
        for (int attempt = 0; attempt < 600; attempt++) {
            delivery.deliver();
            JsonNode body = webhook.bodies.poll(100, TimeUnit.MILLISECONDS);
            if (body != null) {
                return body.at("/alerts/0");
            }
        }
        throw new AssertionError("The webhook was never called.");
    }
}
