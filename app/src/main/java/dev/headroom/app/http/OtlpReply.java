package dev.headroom.app.http;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.headroom.contracts.Json;
import dev.headroom.solver.web.RefusedRequest;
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
            send(request, Map.of(), UnknownFieldSet.getDefaultInstance());
        } else {
            send(
                    request,
                    new Response(new PartialSuccess(rejected, reason)),
                    UnknownFieldSet.newBuilder()
                            .mergeLengthDelimitedField(
                                    1, numberAndText(rejected, reason).toByteString())
                            .build());
        }
    }

    /** A {@code google.rpc.Status}. */
    static void refuse(Context request, RefusedRequest refusal) {
        Status status = new Status(CODES.getOrDefault(refusal.status(), UNKNOWN), String.valueOf(refusal.getMessage()));
        send(request.status(refusal.status()), status, numberAndText(status.code(), status.message()));
    }

    /** A partial success and a status both have a number as their first field and a text as their second. */
    private static UnknownFieldSet numberAndText(long number, String text) {
        return UnknownFieldSet.newBuilder()
                .addField(
                        1, UnknownFieldSet.Field.newBuilder().addVarint(number).build())
                .mergeLengthDelimitedField(2, ByteString.copyFromUtf8(text))
                .build();
    }

    private static void send(Context request, Object json, UnknownFieldSet protobuf) {
        if (String.valueOf(request.header(Header.CONTENT_TYPE)).contains("json")) {
            request.contentType("application/json").result(Json.write(json));
        } else {
            request.contentType("application/x-protobuf").result(protobuf.toByteArray());
        }
    }
}
