package dev.headroom.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.UnknownFieldSet;
import dev.headroom.app.fixture.ShopHistory;
import dev.headroom.app.fixture.Web;
import io.javalin.Javalin;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WriteRoutesTest {
    private static HttpResponse<String> push(Optional<String> overload) throws Exception {
        try (Servers servers = new Servers();
                ApiServer server = servers.start(new AccessControl(null, null, false), overload)) {
            return Web.postJson(
                    server.address().resolve("/v1/metrics"),
                    ShopHistory.otlpRequest(ShopHistory.scrapes("shop", 1).get(0)));
        }
    }

    @Test
    void overloadPushesBackWithItsReason() throws Exception {
        HttpResponse<String> reply = push(Optional.of("Ingest is too far behind."));
        assertThat(reply.statusCode()).isEqualTo(503);
        assertThat(reply.body()).isEqualTo("{\"code\":14,\"message\":\"Ingest is too far behind. Try again.\"}");
        assertThat(reply.headers().firstValue("Retry-After")).isPresent();
    }

    @Test
    void samplesThatKafkaDidNotTakeAreNotAcknowledged() throws Exception {
        HttpResponse<String> reply = push(Optional.empty());
        assertThat(reply.statusCode()).isEqualTo(503);
        assertThat(reply.body()).contains("did not take the samples");
    }

    @Test
    void aPartialSuccessInProtobufHoldsTheCountAndTheReason() throws Exception {
        Javalin server = Javalin.create(
                        config -> config.routes.post("/", request -> OtlpReply.accept(request, 3, "late")))
                .start("127.0.0.1", 0);
        try {
            HttpResponse<String> reply = Web.post(
                    URI.create("http://127.0.0.1:" + server.port()),
                    new byte[0],
                    "Content-Type",
                    "application/x-protobuf");

            assertThat(reply.body().getBytes(UTF_8)).containsExactly(0x0a, 8, 0x08, 3, 0x12, 4, 'l', 'a', 't', 'e');
        } finally {
            server.stop();
        }
    }

    @Test
    void aProtobufRequestIsRefusedWithAStatusInProtobuf() throws Exception {
        try (Servers servers = new Servers();
                ApiServer server = servers.start(new AccessControl(null, "secret-token", false), Optional.empty())) {
            HttpResponse<String> reply = Web.post(
                    server.address().resolve("/v1/metrics"), new byte[0], "Content-Type", "application/x-protobuf");
            UnknownFieldSet status = UnknownFieldSet.parseFrom(reply.body().getBytes(UTF_8));

            assertThat(reply.statusCode()).isEqualTo(401);
            assertThat(reply.headers().firstValue("Content-Type")).contains("application/x-protobuf");
            assertThat(status.getField(1).getVarintList()).containsExactly(16L);
            assertThat(status.getField(2).getLengthDelimitedList().get(0).toStringUtf8())
                    .contains("token");
        }
    }
}
