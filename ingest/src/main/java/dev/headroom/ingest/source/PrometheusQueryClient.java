package dev.headroom.ingest.source;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.contracts.Json;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.queueing.document.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Calls to Prometheus's HTTP API, and what their failures mean. */
final class PrometheusQueryClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final String JSON = "application/json";
    private static final Pattern TOO_MUCH =
            Pattern.compile("(?is).*(too many|limit|exceed|timeout|timed out|too large).*");
    private static final int MAX_ERROR_BYTES = 1 << 16;
    private static final int ERROR_END_SHOWN = 200;
    private static final Pattern NO_NAME_PATTERNS =
            Pattern.compile("(?is).*(unsupported|not supported|not allowed).{0,60}__name__.*");

    /** A call that failed, with what can be done about it. */
    static final class Failure extends Exception {
        private static final long serialVersionUID = 1;

        enum Remedy {
            ASK_FOR_LESS,
            WAIT,
            /** The server takes no regular expression for a metric's name. */
            ASK_BY_NAME,
            /** Something that the user gave is wrong. */
            NONE
        }

        private final Remedy remedy;
        private final Duration retryAfter;

        Failure(String reason, Remedy remedy, Duration retryAfter) {
            super(reason);
            this.remedy = remedy;
            this.retryAfter = retryAfter;
        }

        Remedy remedy() {
            return remedy;
        }

        Duration retryAfter() {
            return retryAfter;
        }
    }

    private final HttpEndpoint endpoint;

    PrometheusQueryClient(String url, SourceCredentials access) {
        endpoint = new HttpEndpoint(url, access, TIMEOUT);
    }

    /** An instant query. Thanos is asked to fail rather than leave out a store. */
    DecodedBody query(String promql, long millis) throws Failure, InterruptedException {
        String form = "query=" + URLEncoder.encode(promql, StandardCharsets.UTF_8) + "&time="
                + Instant.ofEpochMilli(millis) + "&partial_response=false";
        DecodedBody decoded =
                Decoders.record().decode(call("/api/v1/query", form), toString(), Instant.ofEpochMilli(millis));
        if (decoded.verdict() == DecodedBody.Verdict.TOO_LARGE) {
            throw new Failure("its answer is too large", Failure.Remedy.ASK_FOR_LESS, Duration.ZERO);
        }
        if (decoded.failure().isPresent()) {
            throw new Failure("its answer is not that of a Prometheus query API", Failure.Remedy.NONE, Duration.ZERO);
        }
        return decoded;
    }

    List<String> metricNames() throws Failure, InterruptedException {
        byte[] json = plain(call("/api/v1/label/__name__/values", null), IngestLimits.BODY_BYTES);
        try {
            return Json.read(json, JsonNode.class)
                    .path("data")
                    .valueStream()
                    .map(JsonNode::asText)
                    .toList();
        } catch (BadInputException e) {
            throw new Failure("its list of metrics is not JSON", Failure.Remedy.NONE, Duration.ZERO);
        }
    }

    private byte[] call(String path, @Nullable String form) throws Failure, InterruptedException {
        HttpEndpoint.Reply reply;
        try {
            reply = endpoint.fetch(path, JSON, form);
        } catch (IOException e) {
            boolean slow = e.getCause() instanceof TimeoutException;
            throw new Failure(
                    String.valueOf(e.getMessage()),
                    slow ? Failure.Remedy.ASK_FOR_LESS : Failure.Remedy.WAIT,
                    Duration.ZERO);
        } catch (BadInputException e) {
            throw new Failure(String.valueOf(e.getMessage()), Failure.Remedy.NONE, Duration.ZERO);
        }
        int status = reply.status();
        if (status == 200) {
            return reply.body();
        }
        String error = new String(plain(reply.body(), MAX_ERROR_BYTES), StandardCharsets.UTF_8)
                .replaceAll("\\p{Cntrl}+", " ")
                .strip();
        Failure.Remedy remedy = status == 429 || status >= 500 ? Failure.Remedy.WAIT : Failure.Remedy.NONE;
        if (status == 413
                || (status >= 400
                        && status != 429
                        && error.contains("\"error\"")
                        && TOO_MUCH.matcher(ends(error)).matches())) {
            remedy = Failure.Remedy.ASK_FOR_LESS;
        }
        if (status < 500 && NO_NAME_PATTERNS.matcher(error).matches()) {
            remedy = Failure.Remedy.ASK_BY_NAME;
        }
        long seconds = reply.retryAfter()
                .filter(text -> text.matches("\\d{1,3}"))
                .map(Long::parseLong)
                .orElse(0L);
        throw new Failure(
                reply.problem() + (error.startsWith("{") ? ": " + ends(error) : ""),
                remedy,
                Duration.ofSeconds(seconds));
    }

    /** VictoriaMetrics repeats the whole selector before it gives the cause, and a metric's name may read like one. */
    private static String ends(String error) {
        String cause = error.replaceAll("\\{__name__[^}]*}", "{...}");
        return cause.length() <= 3 * ERROR_END_SHOWN
                ? cause
                : cause.substring(0, ERROR_END_SHOWN) + " ... " + cause.substring(cause.length() - 2 * ERROR_END_SHOWN);
    }

    private static byte[] plain(byte[] body, int most) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body))) {
            return in.readNBytes(most);
        } catch (IOException notZipped) {
            return Arrays.copyOf(body, Math.min(body.length, most));
        }
    }

    @Override
    public String toString() {
        return endpoint.toString();
    }
}
