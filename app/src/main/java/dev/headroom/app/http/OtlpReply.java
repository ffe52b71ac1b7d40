package dev.headroom.app.http;

import dev.headroom.contracts.Json;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** An {@code ExportMetricsServiceResponse}: empty, or a partial success with how many points were refused and why. */
record OtlpReply(long rejectedDataPoints, String errorMessage) {
    private static final int FIELD_1_NUMBER = 0x08;
    private static final int FIELD_1_BYTES = 0x0a;
    private static final int FIELD_2_BYTES = 0x12;

    record Partial(OtlpReply partialSuccess) {}

    byte[] json() {
        return Json.write(rejectedDataPoints == 0 ? Map.of() : new Partial(this));
    }

    byte[] protobuf() {
        ByteArrayOutputStream response = new ByteArrayOutputStream();
        if (rejectedDataPoints > 0) {
            ByteArrayOutputStream partial = new ByteArrayOutputStream();
            field(partial, FIELD_1_NUMBER, rejectedDataPoints);
            field(partial, FIELD_2_BYTES, errorMessage.getBytes(StandardCharsets.UTF_8));
            field(response, FIELD_1_BYTES, partial.toByteArray());
        }
        return response.toByteArray();
    }

    private static void field(ByteArrayOutputStream out, int tag, byte[] bytes) {
        field(out, tag, bytes.length);
        out.writeBytes(bytes);
    }

    private static void field(ByteArrayOutputStream out, int tag, long number) {
        out.write(tag);
        long rest = number;
        for (; rest >= 0x80; rest >>>= 7) {
            out.write((int) (rest | 0x80));
        }
        out.write((int) rest);
    }
}
