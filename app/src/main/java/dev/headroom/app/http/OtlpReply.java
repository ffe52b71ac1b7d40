package dev.headroom.app.http;

import dev.headroom.contracts.Json;
import dev.headroom.solver.web.Refusal;
import io.javalin.http.Context;
import io.javalin.http.Header;
import java.util.Map;

/** Replies to OTLP, each in the encoding of its request. */
final class OtlpReply {
    private static final int UNKNOWN = 2;

    /** By HTTP status, the {@code google.rpc.Code}. */
    private static final Map<Integer, Integer> CODES =
            Map.of(400, 3, 401, 16, 403, 7, 405, 12, 413, 8, 500, 13, 503, 14);

    private record PartialSuccess(long rejectedDataPoints, String errorMessage) {}

    private record Response(PartialSuccess partialSuccess) {}

    private record Status(int code, String message) {}

    private OtlpReply() {}

    /** An {@code ExportMetricsServiceResponse}: empty, or a partial success with how many points were refused and why. */
    static void accept(Context request, long rejected, String reason) {
        if (rejected == 0) {
            send(request, Map.of(), new ProtobufFields());
        } else {
            send(
                    request,
                    new Response(new PartialSuccess(rejected, reason)),
                    new ProtobufFields()
                            .bytes(
                                    1,
                                    new ProtobufFields()
                                            .number(1, rejected)
                                            .text(2, reason)
                                            .toBytes()));
        }
    }

    /** A {@code google.rpc.Status}. */
    static void refuse(Context request, Refusal refusal) {
        Status status = new Status(CODES.getOrDefault(refusal.status(), UNKNOWN), String.valueOf(refusal.getMessage()));
        send(
                request.status(refusal.status()),
                status,
                new ProtobufFields().number(1, status.code()).text(2, status.message()));
    }

    private static void send(Context request, Object json, ProtobufFields protobuf) {
        if (String.valueOf(request.header(Header.CONTENT_TYPE)).contains("json")) {
            request.contentType("application/json").result(Json.write(json));
        } else {
            request.contentType("application/x-protobuf").result(protobuf.toBytes());
        }
    }
}
