package dev.headroom.ingest.decode;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Rejections;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.JsonSyntax;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A decoder's own part. What all share is here: the limits, gzip, and turning failures into rejections. */
@FunctionalInterface
interface FormatParser extends Decoder {
    void read(byte[] body, SampleCollector collector) throws IOException;

    @Override
    default DecodedBody decode(byte[] body, String source, Instant received) {
        SampleCollector collector = new SampleCollector(source, received.toEpochMilli());
        try {
            if (body.length > IngestLimits.BODY_BYTES) {
                throw new TooLargeException("it is larger than " + (IngestLimits.BODY_BYTES >> 20) + " MB");
            }
            read(unzipped(body), collector);
            return collector.finish();
        } catch (TooLargeException e) {
            return refusal(DecodedBody.Verdict.TOO_LARGE, source, e.getMessage(), body);
        } catch (StreamConstraintsException e) {
            return refusal(
                    DecodedBody.Verdict.TOO_LARGE,
                    source,
                    e.getOriginalMessage().replaceAll(", from `.*`", ""),
                    body);
        } catch (JsonProcessingException e) {

            return refusal(DecodedBody.Verdict.MALFORMED, source, "it is not valid JSON: " + JsonSyntax.cause(e), body);
        } catch (IOException | BadInputException e) {
            return refusal(DecodedBody.Verdict.MALFORMED, source, e.getMessage(), body);
        }
    }

    static void checkDecompressed(long bytes) {
        if (bytes < 0 || bytes > IngestLimits.DECOMPRESSED_BYTES) {
            throw new TooLargeException(
                    "it decompresses to more than " + (IngestLimits.DECOMPRESSED_BYTES >> 20) + " MB");
        }
    }

    private static byte[] unzipped(byte[] body) throws IOException {
        if (body.length < 3 || body[0] != 0x1f || body[1] != (byte) 0x8b || body[2] != 8) {
            return body;
        }
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body), 8192)) {
            byte[] plain = in.readNBytes(IngestLimits.DECOMPRESSED_BYTES + 1);
            checkDecompressed(plain.length);
            return plain;
        }
    }

    private static DecodedBody refusal(
            DecodedBody.Verdict verdict, String source, @Nullable String reason, byte[] body) {
        Rejection rejection = Rejections.of(source, Objects.requireNonNullElse(reason, "it is cut short"), body);
        return new DecodedBody(List.of(), List.of(rejection), 1, verdict, new DecodedBody.Written(0, 0, 0));
    }
}
