package dev.headroom.ingest.decode;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import io.opentelemetry.proto.metrics.v1.Gauge;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every decoder must do. */
class DecoderContractTest {
    private static final long SECONDS = 1_800_000_000L;

    /** Each writes one sample of {@code jobs_done} with the label {@code path}. */
    enum Dialect {
        TEXT(
                Decoders.exposition(Map.of()),
                (path, value) -> text("jobs_done{path=%s} %s %d000", quoted(path), value, SECONDS)),
        OPEN_METRICS(
                Decoders.record(),
                (path, value) -> text(
                        "# TYPE jobs_done gauge\njobs_done{path=%s} %s %d.0\n# EOF\n", quoted(path), value, SECONDS)),
        ADAPTER(
                Decoders.record(),
                (path, value) -> text(
                        "{\"timestamp\":\"2027-01-15T08:00:00Z\",\"value\":\"%s\",\"name\":\"jobs_done\",\"labels\":{\"__name__\":\"jobs_done\",\"path\":%s}}",
                        value, quoted(path))),
        TELEGRAF(
                Decoders.record(),
                (path, value) -> text(
                        "{\"name\":\"jobs\",\"tags\":{\"path\":%s},\"fields\":{\"done\":%s,\"note\":\"x\"},\"timestamp\":%d000000}",
                        quoted(path), value, SECONDS)),
        LINE_PROTOCOL(
                Decoders.record(),
                (path, value) -> text(
                        "jobs,path=%s done=%s,note=\"a b,c\" %d000000000",
                        path.replaceAll("[ ,=]", "\\\\$0"), value, SECONDS)),
        QUERY_RESULT(
                Decoders.record(),
                (path, value) -> text(
                        "{\"status\":\"success\",\"data\":{\"result\":[{\"metric\":{\"__name__\":\"jobs_done\",\"path\":%s},\"values\":[[%d,\"%s\"]]}]}}",
                        quoted(path), SECONDS, value)),
        REMOTE_WRITE_1(
                Decoders.remoteWrite("application/x-protobuf").orElseThrow(),
                (path, value) -> new Wire()
                        .message(
                                1,
                                new Wire()
                                        .label("__name__", "jobs_done")
                                        .label("path", path)
                                        .sample(value, SECONDS * 1000))
                        .snappy()),
        REMOTE_WRITE_2(
                Decoders.remoteWrite("application/x-protobuf;proto=io.prometheus.write.v2.Request")
                        .orElseThrow(),
                (path, value) -> new Wire()
                        .text(4, "")
                        .text(4, "__name__")
                        .text(4, "jobs_done")
                        .text(4, "path")
                        .text(4, path)
                        .message(
                                5, new Wire().packed(1, new byte[] {1, 2, 3, 4}).sample(value, SECONDS * 1000))
                        .snappy()),
        OTLP(Decoders.otlp(), DecoderContractTest::otlp),
        OTLP_RECORD(Decoders.record(), DecoderContractTest::otlp),
        OTLP_JSON(Decoders.otlp(), (path, value) -> text("""
                {"resourceMetrics":[{"scopeMetrics":[{"metrics":[{"name":"jobs.done","gauge":{"dataPoints":[{"asDouble":"%s",
                "timeUnixNano":"%d000000000","attributes":[{"key":"path","value":{"stringValue":%s}}]}]}}]}]}]}""", value, SECONDS, quoted(path)));

        private final Decoder decoder;
        private final BiFunction<String, Double, byte[]> writer;

        Dialect(Decoder decoder, BiFunction<String, Double, byte[]> writer) {
            this.decoder = decoder;
            this.writer = writer;
        }

        DecodedBody decode(byte[] body) {
            return decoder.decode(body, "here", Instant.EPOCH);
        }
    }

    private static byte[] text(String format, Object... values) {
        return format.formatted(values).getBytes(StandardCharsets.UTF_8);
    }

    private static String quoted(String value) {
        return Selector.quote(value);
    }

    private static byte[] otlp(String path, double value) {
        return Exports.of(Metric.newBuilder()
                .setName("jobs.done")
                .setGauge(Gauge.newBuilder()
                        .addDataPoints(NumberDataPoint.newBuilder()
                                .setTimeUnixNano(SECONDS * 1_000_000_000)
                                .setAsDouble(value)
                                .addAttributes(Exports.attribute("path", path)))));
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @EnumSource
    void readsTheSameSampleZippedOrNot(Dialect dialect) throws IOException {
        String path = "/ü {a=\"b\"}, #c";
        byte[] body = dialect.writer.apply(path, 1.5e9);
        Sample expected = new Sample(Series.of("jobs_done", Map.of("path", path)), SECONDS * 1000, 1.5e9);

        assertThat(dialect.decode(body))
                .isEqualTo(new DecodedBody(
                        List.of(expected), List.of(), 0, DecodedBody.Verdict.READ, new DecodedBody.Written(1, 0, 0)));
        assertThat(dialect.decode(gzip(body)).samples()).containsExactly(expected);
    }

    @ParameterizedTest
    @EnumSource
    void aNanIsNoFault(Dialect dialect) {
        assertThat(dialect.decode(dialect.writer.apply("a", Double.NaN)).samples())
                .singleElement()
                .matches(sample -> Double.isNaN(sample.value()));
    }

    @ParameterizedTest
    @EnumSource
    void anEmptyBodyIsNoFault(Dialect dialect) {
        assertThat(dialect.decode(new byte[0]))
                .extracting(DecodedBody::verdict, DecodedBody::refused)
                .containsExactly(DecodedBody.Verdict.READ, 0);
    }

    @ParameterizedTest
    @EnumSource
    void aLabelBeyondTheLimitIsRefusedWithItsReason(Dialect dialect) {
        DecodedBody decoded = dialect.decode(dialect.writer.apply("a".repeat(IngestLimits.LABEL_LENGTH + 1), 1.0));

        assertThat(decoded.samples()).isEmpty();
        assertThat(decoded.rejections()).singleElement().satisfies(rejection -> {
            assertThat(rejection.source()).isEqualTo("here");
            assertThat(rejection.reason()).contains("longer than 4096");
        });
    }

    @Test
    void aSeriesWithTooManyLabelsIsRefusedAlone() {
        String labels = IntStream.range(1, IngestLimits.LABELS_PER_SERIES)
                .mapToObj(n -> "l" + n + "=\"v\"")
                .collect(Collectors.joining(","));

        DecodedBody decoded = Dialect.TEXT.decode(text("full{" + labels + "} 1\nover{" + labels + ",more=\"v\"} 1\n"));

        assertThat(decoded.samples())
                .extracting(sample -> sample.series().name())
                .containsExactly("full");
        assertThat(decoded.rejections().get(0).reason()).contains("more than 256 labels");
    }

    @Test
    void aBodyBeyondTheLimitsIsRefusedBeforeOrAfterDecompression() throws IOException {
        byte[] large = new byte[IngestLimits.DECOMPRESSED_BYTES + 1];
        byte[] zipped = gzip(large);
        for (Dialect dialect : Dialect.values()) {
            assertThat(dialect.decode(large).verdict()).isEqualTo(DecodedBody.Verdict.TOO_LARGE);
        }
        assertThat(Dialect.OTLP.decode(zipped).rejections().get(0).reason())
                .isEqualTo("it decompresses to more than 32 MB");
        assertThat(Dialect.REMOTE_WRITE_1
                        .decode(new byte[] {-1, -1, -1, -1, 7, 0})
                        .verdict())
                .isEqualTo(DecodedBody.Verdict.TOO_LARGE);
        assertThat(Dialect.ADAPTER
                        .decode(text("[".repeat(1000)))
                        .rejections()
                        .get(0)
                        .reason())
                .contains("nesting depth");
        assertThat(Dialect.TEXT
                        .decode(text("a 1\n".repeat(IngestLimits.SAMPLES_PER_BODY + 1)))
                        .verdict())
                .isEqualTo(DecodedBody.Verdict.TOO_LARGE);
    }

    @ParameterizedTest
    @EnumSource
    void damagedBodiesAreRefusedAndNeverThrow(Dialect dialect) {
        byte[] good = dialect.writer.apply("a b", 12.5);
        byte[] syntax = text("{}[]\",:=\\ \n#-.e0");
        Random random = new Random(dialect.name().hashCode());
        int refused = 0;
        for (int i = 0; i < 4000; i++) {
            byte[] bad = Arrays.copyOf(good, i % 4 == 0 ? 1 + random.nextInt(good.length) : good.length);
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                bad[random.nextInt(bad.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : syntax[random.nextInt(syntax.length)];
            }
            DecodedBody decoded = dialect.decode(bad);
            assertThat(decoded.rejections())
                    .noneMatch(rejection -> rejection.reason().isBlank());
            refused += decoded.refused();
        }
        assertThat(refused).isGreaterThan(500);
    }
}
