package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.Series;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells by its status label whether a series counts requests that the server failed or refused. A client's own error is served work. */
final class FailedRequests {
    private static final Pattern HTTP = Pattern.compile("5(\\d\\d|xx|XX)|429");

    private static final Map<String, Pattern> STATUSES = Map.of(
            "code", HTTP,
            "status", HTTP,
            "status_code", HTTP,
            "response_code", HTTP,
            "http_status_code", HTTP,
            "http_response_status_code", HTTP,
            "grpc_code", Pattern.compile("Unknown|DeadlineExceeded|ResourceExhausted|Internal|Unavailable"),
            "rpc_grpc_status_code", Pattern.compile("2|4|8|13|14"));

    private FailedRequests() {}

    /** False where the selector mentions the label, since its writer has then chosen which statuses count. */
    static boolean counted(Series series, Selector selector) {
        return STATUSES.entrySet().stream()
                .anyMatch(status ->
                        status.getValue().matcher(series.label(status.getKey())).matches()
                                && !selector.mentions(status.getKey()));
    }
}
