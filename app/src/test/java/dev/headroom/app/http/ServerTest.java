package dev.headroom.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.Web;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.JsonSyntax;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The running server against the description that it serves. */
class ServerTest {
    private final Servers servers = new Servers();
    private final ApiServer server =
            servers.start(new AccessControl(null, null, false), Optional.of("Busy."), "Starting.");
    private final JsonNode paths = Web.parse(JsonSyntax.write(
                    Document.parse("openapi", send("GET /api/v1/openapi.yaml").body())
                            .tree()))
            .get("paths");

    ServerTest() throws Exception {}

    @AfterEach
    void stop() {
        server.close();
        servers.close();
    }

    @Test
    void everyRouteIsDescribedAndEveryDescriptionHasItsRoute() {
        assertThat(server.routes())
                .containsExactlyInAnyOrderElementsOf(described().keySet());
    }

    @Test
    void everyRouteAnswersWithAStatusThatIsDescribed() throws Exception {
        for (Map.Entry<String, JsonNode> route : described().entrySet()) {
            assertThat(route.getValue().get("responses").fieldNames())
                    .toIterable()
                    .as(route.getKey())
                    .contains(String.valueOf(send(route.getKey()).statusCode()));
        }
    }

    @Test
    void whatIsNoRouteIsRefusedLikeAnythingElse() throws Exception {
        assertThat(send("GET /api/v2").statusCode()).isEqualTo(404);
        HttpResponse<String> wrongMethod = send("GET /api/v1/write");
        assertThat(wrongMethod.statusCode()).isEqualTo(405);
        assertThat(Web.parse(wrongMethod.body()).at("/problems/0").asText())
                .contains("GET /api/v1/write is not a route");
    }

    private Map<String, JsonNode> described() {
        Map<String, JsonNode> operations = new TreeMap<>();
        paths.properties()
                .forEach(path -> path.getValue().properties().stream()
                        .filter(field -> !field.getKey().equals("parameters"))
                        .forEach(method -> operations.put(
                                method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(), method.getValue())));
        return operations;
    }

    private HttpResponse<String> send(String route) throws Exception {
        URI url = server.address().resolve(route.substring(route.indexOf('/')).replace("{name}", "a"));
        return route.startsWith("GET") ? Web.get(url) : Web.post(url, new byte[0]);
    }
}
