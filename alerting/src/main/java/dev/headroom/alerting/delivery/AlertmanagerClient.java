package dev.headroom.alerting.delivery;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.alert.Alert;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One Alertmanager, spoken to through version 2 of its API. */
final class AlertmanagerClient {
    static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final HttpClient client;
    private final String base;
    private final @Nullable String credentials;
    private final @Nullable URI dashboard;

    /** An alert with the end that Alertmanager should assume: a lease in the future while it fires. */
    record AlertToSend(Alert alert, Instant endsAt) {}

    private record Annotations(
            String summary,
            String evidence,
            String action,
            @JsonProperty("runbook_url") String runbookUrl) {}

    private record Body(
            Map<String, String> labels,
            Annotations annotations,
            Instant startsAt,
            Instant endsAt,
            String generatorURL) {}

    AlertmanagerClient(HttpClient client, URI address, @Nullable URI dashboard) {
        this.client = client;
        this.dashboard = dashboard;
        credentials = address.getUserInfo();
        base = address.getScheme() + "://" + address.getRawAuthority().replaceFirst(".*@", "")
                + address.getRawPath().replaceFirst("(/api/v2/alerts)?/*$", "");
    }

    void post(List<AlertToSend> postings) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + "/api/v2/alerts"))
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(
                        Json.write(postings.stream().map(this::body).toList())));
        if (credentials != null) {
            request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8)));
        }
        try {
            int status = client.send(request.build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode();
            if (status / 100 != 2) {
                throw new IOException("status " + status);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }

    private Body body(AlertToSend posting) {
        Alert alert = posting.alert();
        Map<String, String> labels = new TreeMap<>(alert.labels());
        labels.put("alertname", alert.name().title());
        labels.putIfAbsent(Alert.SEVERITY, alert.name().severity());
        String link = dashboard == null
                ? ""
                : dashboard + "#system=" + URLEncoder.encode(alert.system(), StandardCharsets.UTF_8);
        Instant end = posting.endsAt().isBefore(alert.startsAt()) ? alert.startsAt() : posting.endsAt();
        Alert.Text text = alert.annotations();
        String runbook = (dashboard == null ? "docs" : dashboard.toString().replaceFirst("/+$", "")) + "/"
                + alert.name().runbook();
        return new Body(
                labels,
                new Annotations(text.summary(), text.evidence(), text.action(), runbook),
                alert.startsAt(),
                end,
                link);
    }

    @Override
    public String toString() {
        return "Alertmanager at " + base;
    }
}
