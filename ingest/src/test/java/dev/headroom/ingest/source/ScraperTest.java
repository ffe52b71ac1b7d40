package dev.headroom.ingest.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Recording;
import dev.headroom.ingest.Sample;
import dev.headroom.queueing.document.BadInputException;
import java.net.ConnectException;
import java.net.ServerSocket;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScraperTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final Instant NOW = Instant.parse("2027-01-24T14:00:00Z");

    private final Recording sink = new Recording();

    @Test
    void seriesGetTheLabelsOfTheirTargetAndKeepTheirOwnTimes() throws Exception {
        try (Stub target = new Stub(request -> new Stub.Answer(
                request.getRequestURI().getPath().equals("/metrics") ? 200 : 404, "a 1\nb 2 1800799190000\n"))) {
            Scraper.of("shop/web=" + target.address(), SourceCredentials.NONE, TIMEOUT)
                    .scrape(sink, NOW);

            String labels = "{instance=\"" + target.address() + "\",job=\"web\",system=\"shop\"}";
            assertThat(Recording.lines(sink.samples))
                    .containsExactly(
                            "b" + labels + " 2.0 2027-01-24T13:59:50Z",
                            "a" + labels + " 1.0 " + NOW,
                            "up" + labels + " 1.0 " + NOW);
        }
    }

    @Test
    void aFaultIsNotedOnceAndWithoutTheUrlsSecrets() throws Exception {
        Deque<Stub.Answer> answers = new ArrayDeque<>(List.of(
                new Stub.Answer(401, ""),
                new Stub.Answer(401, ""),
                new Stub.Answer(200, "<html>Sign in</html>"),
                new Stub.Answer(200, "#".repeat(IngestLimits.BODY_BYTES + 1)),
                new Stub.Answer(200, "a 1")));
        Set<String> credentials = ConcurrentHashMap.newKeySet();
        try (Stub target = new Stub(request -> {
            credentials.add(request.getRequestHeaders().getFirst("Authorization"));
            return answers.pop();
        })) {
            Scraper scraper = Scraper.of(
                    "http://ann:secret@" + target.address() + "/m?key=secret", SourceCredentials.NONE, TIMEOUT);
            for (int i = 0; i < 5; i++) {
                scraper.scrape(sink, NOW);
            }
        }

        assertThat(credentials).containsExactly(SourceCredentials.basic("ann:secret"));
        assertThat(sink.notes)
                .noneMatch(note -> note.contains("secret"))
                .satisfiesExactly(
                        note -> assertThat(note).contains("status 401", "credentials"),
                        note -> assertThat(note).contains("not Prometheus metrics"),
                        note -> assertThat(note).contains("larger than 32 MB"),
                        note -> assertThat(note).endsWith("answers again."));
        assertThat(sink.warnings).isEqualTo(sink.notes.subList(0, 3));
    }

    @Test
    void aWrongUrlIsBadInput() {
        assertThatThrownBy(() -> Scraper.of("ftp://ann:secret@127.0.0.1", SourceCredentials.NONE, TIMEOUT))
                .isInstanceOf(BadInputException.class)
                .hasMessageNotContaining("secret");
    }

    @Test
    void aPrivateAuthorityIsTrustedOnlyWhenGiven(@TempDir Path folder) throws Exception {
        char[] password = "for-this-test".toCharArray();
        Path keys = folder.resolve("keys.p12");
        new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "server",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        keys.toString(),
                        "-storepass",
                        new String(password))
                .start()
                .waitFor();
        KeyStore store = KeyStore.getInstance(keys.toFile(), password);
        Path pem = Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(store.getCertificate("server").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(store, password);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);
        HttpsServer server = HttpsServer.create(Stub.LOOPBACK, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context));

        try (Stub target = new Stub(server, request -> new Stub.Answer(200, "a 1"))) {
            String url = "https://" + target.address();
            assertThat(Scraper.of(url, new SourceCredentials(() -> "", null, pem, Map.of()), TIMEOUT)
                            .scrape(sink, NOW))
                    .isTrue();
            assertThat(Scraper.of(url, SourceCredentials.NONE, TIMEOUT).scrape(sink, NOW))
                    .isFalse();
            assertThat(sink.notes).singleElement().asString().contains("--ca-file");
        }
    }

    @Test
    void aDeadTargetIsSaidToRefuseOrToTimeOut() throws Exception {
        String address;
        try (ServerSocket mute = new ServerSocket(0, 1, Stub.LOOPBACK.getAddress())) {
            address = "127.0.0.1:" + mute.getLocalPort();
            Scraper.of(address, SourceCredentials.NONE, Duration.ofMillis(100)).scrape(sink, NOW);
        }
        Scraper.of(address, SourceCredentials.NONE, TIMEOUT).scrape(sink, NOW);

        assertThat(sink.notes)
                .satisfiesExactly(
                        note -> assertThat(note).contains("timed out"),
                        note -> assertThat(note).contains("connection was refused"));
        assertThat(sink.samples).extracting(Sample::value).containsExactly(0.0, 0.0);
    }

    @Test
    void aNameThatDoesNotResolveIsNoRefusal() {
        ConnectException failure = new ConnectException();
        failure.initCause(new UnresolvedAddressException());

        assertThat(HttpEndpoint.whyNotConnected(failure)).contains("could not be resolved");
    }
}
