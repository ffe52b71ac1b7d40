package dev.headroom.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import java.net.http.HttpResponse;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WriteRoutesTest {
    private static HttpResponse<String> push(Optional<String> overload) throws Exception {
        try (Servers servers = new Servers();
                Server server = servers.start(new Guard(null, null, false), overload)) {
            return Web.postJson(
                    server.address().resolve("/v1/metrics"),
                    ShopHistory.otlpRequest(ShopHistory.scrapes("shop", 1).get(0)));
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
