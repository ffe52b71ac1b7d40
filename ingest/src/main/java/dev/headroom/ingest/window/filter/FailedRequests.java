package dev.headroom.ingest.window.filter;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells by its status label whether a series counts requests that the server failed or refused. A client's own error is served work. */
public final class FailedRequests {
    private static final Pattern HTTP = Pattern.compile("5(\\d\\d|xx|XX)|429");

    private static final Pattern GRPC =
            Pattern.compile("(?i)2|4|8|13|14|Unknown|Deadline_?Exceeded|Resource_?Exhausted|Internal|Unavailable");

    /** Some libraries put either protocol's statuses under one label. */
    private static final Pattern EITHER = Pattern.compile(
            HTTP.pattern() + "|(?i)Deadline_?Exceeded|Resource_?Exhausted|Internal|Unavailable|error|fail(ed|ure)");

    private static final Map<String, Pattern> STATUSES = Map.ofEntries(
            Map.entry("code", EITHER),
            Map.entry("status", EITHER),
            Map.entry("status_code", EITHER),
            Map.entry("statusCode", EITHER),
            Map.entry("status_class", HTTP),
            Map.entry("response_code", HTTP),
            Map.entry("http_status", HTTP),
            Map.entry("http_code", HTTP),
            Map.entry("http_status_code", HTTP),
            Map.entry("http_response_status_code", HTTP),
            Map.entry("envoy_response_code_class", Pattern.compile("5(xx)?")),
            Map.entry("outcome", Pattern.compile("SERVER_ERROR")),
            Map.entry("grpc_code", GRPC),
            Map.entry("grpc_status", GRPC),
            Map.entry("grpc_response_status", GRPC),
            Map.entry("rpc_grpc_status_code", GRPC),
            Map.entry("rpc_response_status_code", GRPC));

    private FailedRequests() {}

    public static boolean hasStatus(Series series) {
        return STATUSES.keySet().stream().anyMatch(label -> !series.label(label).isEmpty());
    }

    /** False where the selector mentions a status label, since its writer has then chosen which statuses count. */
    static boolean counted(Series series, Selector selector) {
        return STATUSES.entrySet().stream()
                        .anyMatch(status -> status.getValue()
                                .matcher(series.label(status.getKey()))
                                .matches())
                && STATUSES.keySet().stream().noneMatch(selector::mentions);
    }
}
