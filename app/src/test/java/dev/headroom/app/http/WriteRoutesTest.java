package dev.headroom.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.fixture.Child;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import dev.headroom.app.intake.Intake;
import dev.headroom.app.kafka.Cluster;
import dev.headroom.app.kafka.Outbox;
import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.Door;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WriteRoutesTest {
    private static HttpResponse<String> push(Optional<String> overload) throws Exception {
        try (Outbox nobodyListens = new Outbox(new Cluster("127.0.0.1:" + Child.freePort()))) {
            Intake intake = new Intake(
                    Door.of(Config.parse("config", ShopHistory.config("shop"))),
                    nobodyListens,
                    Clock.systemUTC(),
                    new SimpleMeterRegistry());
            try (Server server = new Server(
                    new InetSocketAddress("127.0.0.1", 0),
                    new Guard(null, null, false),
                    List::of,
                    new WriteRoutes(intake, () -> overload)::register)) {
                return Web.postJson(
                        server.address().resolve("/v1/metrics"),
                        ShopHistory.otlpRequest(ShopHistory.scrapes("shop", 1).get(0)));
            }
        }
    }

    @Test
    void overloadPushesBackWithItsReason() throws Exception {
        HttpResponse<String> reply = push(Optional.of("Ingest is too far behind."));
        assertThat(reply.statusCode()).isEqualTo(503);
        assertThat(reply.body()).contains("too far behind");
        assertThat(reply.headers().firstValue("Retry-After")).isPresent();
    }

    @Test
    void samplesThatKafkaDidNotTakeAreNotAcknowledged() throws Exception {
        HttpResponse<String> reply = push(Optional.empty());
        assertThat(reply.statusCode()).isEqualTo(503);
        assertThat(reply.body()).contains("did not take the samples");
    }
}
