package dev.headroom.ingest.decode;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.queueing.document.BadInputException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The decoder for each way in. All take gzip, which they know by its first bytes. */
public final class Decoders {
    private static final FormatParser JSON = new JsonMetricsParser();
    private static final FormatParser TEXT = new ExpositionParser(Map.of());
    private static final FormatParser LINE_PROTOCOL = new LineProtocolParser();
    private static final FormatParser OTLP_PROTOBUF =
            (body, collector) -> OtlpParser.read(new BinaryProtobufMessage(body), collector);
    private static final FormatParser RECORD = (body, collector) -> detect(body).read(body, collector);
    private static final Pattern PROTO_PARAMETER =
            Pattern.compile(";\\s*proto=\"?([^;\"\\s]+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern FIELD_SET = Pattern.compile("(?m)^[^#{\\s][^{\\n]*? [^ =\\n]+=");
    private static final int SNIFFED_BYTES = 16 << 10;

    private Decoders() {}

    /** The Prometheus text format and OpenMetrics, with labels that every series gets. */
    public static Decoder exposition(Map<String, String> targetLabels) {
        return new ExpositionParser(targetLabels);
    }

    /** Remote write 1.0 or 2.0, or empty where the Content-Type names neither, which calls for status 415. */
    public static Optional<Decoder> remoteWrite(@Nullable String contentType) {
        Matcher proto = PROTO_PARAMETER.matcher(contentType == null ? "" : contentType);
        return switch (proto.find() ? proto.group(1) : "prometheus.WriteRequest") {
            case "prometheus.WriteRequest" -> Optional.of(RemoteWriteParser.V1);
            case "io.prometheus.write.v2.Request" -> Optional.of(RemoteWriteParser.V2);
            default -> Optional.empty();
        };
    }

    /** OTLP, in protobuf or JSON. */
    public static Decoder otlp() {
        return (FormatParser) (body, collector) -> {
            if (isProtobuf(body) || body.length == 0) {
                OTLP_PROTOBUF.read(body, collector);
            } else {
                JsonNode request = JsonMetricsParser.JSON.readTree(body);
                if (!request.isObject()) {
                    throw new BadInputException("it is not an OTLP export request");
                }
                OtlpParser.read(new JsonProtobufMessage(request), collector);
            }
        };
    }

    /** A record of any format that topics carry: JSON of several kinds, OTLP protobuf, line protocol, or text. */
    public static Decoder record() {
        return RECORD;
    }

    private static FormatParser detect(byte[] body) {
        if (isProtobuf(body)) {
            return OTLP_PROTOBUF;
        }
        int start = LineSplitter.skipBlanks(body, LineSplitter.afterMark(body), body.length);
        if (start < body.length && (body[start] == '{' || body[start] == '[')) {
            return JSON;
        }
        String head = LineSplitter.text(body, start, Math.min(body.length, start + SNIFFED_BYTES));
        return FIELD_SET.matcher(head).find() ? LINE_PROTOCOL : TEXT;
    }

    /** An export request starts with the byte of a line feed, and soon has bytes that no text has. */
    private static boolean isProtobuf(byte[] body) {
        if (body.length == 0 || body[0] != '\n') {
            return false;
        }
        for (int i = 1; i < Math.min(body.length, SNIFFED_BYTES); i++) {
            if (body[i] >= 0 && body[i] < ' ' && !LineSplitter.isBlank(body[i])) {
                return true;
            }
        }
        return false;
    }
}
