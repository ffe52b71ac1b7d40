package dev.headroom.app.http;

import dev.headroom.app.intake.SampleIntake;
import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import dev.headroom.solver.web.RefusedRequest;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Header;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Remote write and OTLP. A request is acknowledged only once Kafka has its samples; until then senders get 503, which
 * both protocols retry. Memory is bounded by the bytes of bodies held and by the number being decoded.
 */
public final class WriteRoutes {
    private static final String REMOTE_WRITE = "/api/v1/write";
    static final String OTLP = "/v1/metrics";
    static final Set<String> PATHS = Set.of(REMOTE_WRITE, OTLP);

    private static final int CHUNK_BYTES = 64 << 10;
    private static final int DECODERS = 2;
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private record DecodedRequest(
            SampleIntake.PendingDelivery delivery,
            DecodedBody.Verdict verdict,
            DecodedBody.Written written,
            int refused) {
        String firstReason() {
            return delivery.rejections().stream()
                    .map(Rejection::reason)
                    .findFirst()
                    .orElse("");
        }
    }

    private final SampleIntake intake;
    private final Supplier<Optional<String>> overload;
    private final Semaphore bodyBytes = new Semaphore(IngestLimits.BODY_BYTES * 3 / 2);
    private final Semaphore decoders = new Semaphore(DECODERS, true);

    /** @param overload gives the reason, while there is one, to take no samples at all */
    public WriteRoutes(SampleIntake intake, Supplier<Optional<String>> overload) {
        this.intake = intake;
        this.overload = overload;
    }

    void register(JavalinConfig config) {
        config.routes.post(REMOTE_WRITE, this::remoteWrite);
        config.routes.post(OTLP, this::otlp);
    }

    private void remoteWrite(Context request) throws InterruptedException {
        Decoder decoder = Decoders.remoteWrite(request.header(Header.CONTENT_TYPE))
                .orElseThrow(() -> new RefusedRequest(415, "The Content-Type names neither remote write 1.0 nor 2.0."));
        DecodedRequest taken = take(request, decoder);
        request.header(
                        "X-Prometheus-Remote-Write-Samples-Written",
                        Integer.toString(taken.written().samples()))
                .header(
                        "X-Prometheus-Remote-Write-Histograms-Written",
                        Integer.toString(taken.written().histograms()))
                .header(
                        "X-Prometheus-Remote-Write-Exemplars-Written",
                        Integer.toString(taken.written().exemplars()))
                .status(204);
        if (!taken.delivery().rejections().isEmpty()) {
            throw new RefusedRequest(
                    400, "Some samples were refused, and the rest were written. The first: " + taken.firstReason());
        }
    }

    private void otlp(Context request) throws InterruptedException {
        DecodedRequest taken = take(request, Decoders.otlp());
        OtlpReply.accept(request, (long) taken.refused() + taken.delivery().mistimed(), taken.firstReason());
    }

    private DecodedRequest take(Context request, Decoder decoder) throws InterruptedException {
        Optional<String> reason = overload.get();
        if (reason.isPresent()) {
            throw busy(request, reason.get());
        }
        if (request.req().getContentLengthLong() > IngestLimits.BODY_BYTES) {
            throw tooLarge();
        }
        DecodedRequest taken;
        AtomicInteger held = new AtomicInteger();
        try {
            taken = decode(request, read(request, held), decoder);
            intake.offer(taken.delivery());
        } catch (IOException e) {
            throw busy(request, String.valueOf(e.getMessage()));
        } finally {
            bodyBytes.release(held.get());
        }
        if (taken.verdict() != DecodedBody.Verdict.READ) {
            throw new RefusedRequest(taken.verdict() == DecodedBody.Verdict.TOO_LARGE ? 413 : 400, taken.firstReason());
        }
        return taken;
    }

    /** Room is taken as bytes arrive, so a sender that announces much and stalls holds nothing. */
    private byte[] read(Context request, AtomicInteger held) throws IOException {
        InputStream in = request.req().getInputStream();
        List<byte[]> chunks = new ArrayList<>();
        for (byte[] chunk = in.readNBytes(CHUNK_BYTES); chunk.length > 0; chunk = in.readNBytes(CHUNK_BYTES)) {
            if (held.get() + chunk.length > IngestLimits.BODY_BYTES) {
                throw tooLarge();
            }
            if (!bodyBytes.tryAcquire(chunk.length)) {
                throw busy(request, "Too many large requests are under way.");
            }
            held.addAndGet(chunk.length);
            chunks.add(chunk);
        }
        ByteBuffer body = ByteBuffer.allocate(held.get());
        chunks.forEach(body::put);
        return body.array();
    }

    private DecodedRequest decode(Context request, byte[] body, Decoder decoder) throws InterruptedException {
        if (!decoders.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
            throw busy(request, "Too many requests are waiting to be decoded.");
        }
        try {
            DecodedBody decoded =
                    decoder.decode(body, "POST " + request.path() + " from " + request.ip(), intake.now());
            return new DecodedRequest(
                    intake.pack(decoded.samples(), decoded.rejections()),
                    decoded.verdict(),
                    decoded.written(),
                    decoded.refused());
        } finally {
            decoders.release();
        }
    }

    private static RefusedRequest busy(Context request, String reason) {
        request.header(Header.RETRY_AFTER, "2");
        return new RefusedRequest(503, reason + " Try again.");
    }

    private static RefusedRequest tooLarge() {
        return new RefusedRequest(
                413, "The request is larger than the limit of " + (IngestLimits.BODY_BYTES >> 20) + " MB.");
    }
}
