package dev.headroom.app.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.app.fixture.Web;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
    private static final AccessControl OPEN = new AccessControl(null, null, false);

    private static Servers servers;

    @BeforeAll
    static void open() throws IOException {
        servers = new Servers();
    }

    @AfterAll
    static void close() {
        servers.close();
    }

    private static ApiServer serve(AccessControl accessControl, String... unready) throws IOException {
        return servers.start(accessControl, Optional.of("Busy."), unready);
    }

    static List<String> guardedRoutes() throws IOException {
        try (ApiServer server = serve(OPEN)) {
            return server.routes().stream()
                    .filter(route -> !List.of("GET /healthz", "GET /readyz").contains(route))
                    .toList();
        }
    }

    private static int status(ApiServer server, String method, String path, String... headers) throws Exception {
        URI url = server.address().resolve(path);
        return (method.equals("GET") ? Web.get(url, headers) : Web.post(url, new byte[0], headers)).statusCode();
    }

    @ParameterizedTest
    @MethodSource("guardedRoutes")
    void eachRouteTakesItsOwnTokenAndNoOther(String route) throws Exception {
        String method = route.substring(0, route.indexOf(' '));
        String path = route.substring(route.indexOf('/')).replace("{name}", "a");
        boolean writes = method.equals("POST") && !path.endsWith("/what-if");
        String right = writes ? "writer" : "reader";
        String wrong = writes ? "reader" : "writer";
        try (ApiServer server = serve(new AccessControl("reader", "writer", false))) {
            String basic =
                    "Basic " + Base64.getEncoder().encodeToString(("anyone:" + right).getBytes(StandardCharsets.UTF_8));
            assertThat(status(server, method, path)).isEqualTo(401);
            assertThat(status(server, method, path, "Authorization", "Bearer " + wrong))
                    .isEqualTo(401);
            assertThat(status(server, method, path, "Authorization", "Basic ***"))
                    .isEqualTo(401);
            assertThat(status(server, method, path, "Authorization", "Bearer " + right))
                    .isNotIn(401, 403, 500);
            assertThat(status(server, method, path, "Authorization", basic)).isNotIn(401, 403, 500);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/api/v1/write/", "/api/v1//write", "/api/v1/%77rite", "/api/v1/x/../write", "/api/v1/write;a=b"
            })
    void noOtherSpellingOfAWriteRouteTakesTheReadToken(String path) throws Exception {
        try (ApiServer server = serve(new AccessControl("reader", "writer", false))) {
            String url = "http://" + server.address().getAuthority() + path;
            assertThat(Web.post(url, new byte[0], "Authorization", "Bearer reader")
                            .statusCode())
                    .isBetween(400, 499);
        }
    }

    @Test
    void probesNeedNoTokenAndReadinessGivesItsReasons() throws Exception {
        try (ApiServer server = serve(new AccessControl("reader", "writer", false), "Kafka does not answer.")) {
            assertThat(status(server, "GET", "/healthz")).isEqualTo(200);
            HttpResponse<String> ready = Web.get(server.address().resolve("/readyz"));
            assertThat(ready.statusCode()).isEqualTo(503);
            assertThat(ready.body()).contains("Kafka does not answer.");
        }
    }

    @Test
    void anotherSiteCanNeitherPostNorFrameNorLoadScripts() throws Exception {
        try (ApiServer server = serve(OPEN)) {
            assertThat(status(server, "POST", "/v1/metrics", "Origin", "https://other.example"))
                    .isEqualTo(403);
            assertThat(status(server, "POST", "/api/v1/systems/a/what-if", "Sec-Fetch-Site", "same-site"))
                    .isEqualTo(403);
            assertThat(status(
                            server,
                            "POST",
                            "/v1/metrics",
                            "Origin",
                            "http://" + server.address().getAuthority()))
                    .isEqualTo(503);
            assertThat(Web.get(server.address())
                            .headers()
                            .firstValue("Content-Security-Policy")
                            .orElseThrow())
                    .contains("default-src 'self'", "frame-ancestors 'none'");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:1,false,200",
        "other.example,false,403",
        "127.0.0.1.other.example,false,403",
        "other.example,true,200"
    })
    void aForeignNameForLoopbackIsRefusedUnlessAnyoneIsAllowed(String host, boolean anonymous, int status)
            throws Exception {
        try (ApiServer server = serve(new AccessControl(null, null, anonymous));
                Socket socket = new Socket("127.0.0.1", server.address().getPort())) {
            socket.getOutputStream()
                    .write(("GET /api/v1/systems HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                            .getBytes(StandardCharsets.UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 " + status);
        }
    }

    @Test
    void listeningBeyondLoopbackNeedsATokenOrAnOptOut() {
        InetSocketAddress everywhere = new InetSocketAddress(0);
        assertThatThrownBy(() -> OPEN.checkListening(everywhere))
                .hasMessageContainingAll("HEADROOM_READ_TOKEN", "--allow-anonymous");
        new AccessControl("reader", null, false).checkListening(everywhere);
        new AccessControl(null, null, true).checkListening(everywhere);
    }

    @Test
    void oneTokenCannotServeForBoth() {
        assertThatThrownBy(() -> new AccessControl("same", "same", false))
                .hasMessageContaining("must differ")
                .hasMessageNotContaining("same");
    }
}
