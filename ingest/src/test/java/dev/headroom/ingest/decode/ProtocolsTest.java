package dev.headroom.ingest.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Rejection;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.Series;
import io.opentelemetry.proto.metrics.v1.AggregationTemporality;
import io.opentelemetry.proto.metrics.v1.ExponentialHistogram;
import io.opentelemetry.proto.metrics.v1.ExponentialHistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Histogram;
import io.opentelemetry.proto.metrics.v1.HistogramDataPoint;
import io.opentelemetry.proto.metrics.v1.Metric;
import io.opentelemetry.proto.metrics.v1.NumberDataPoint;
import io.opentelemetry.proto.metrics.v1.Sum;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What is particular to each format. */
class ProtocolsTest {
    private static final Decoder REMOTE_WRITE = Decoders.remoteWrite(null).orElseThrow();

    private static DecodedBody decode(Decoder decoder, byte[] body) {
        return decoder.decode(body, "here", Instant.EPOCH);
    }

    private static Map<String, Double> values(DecodedBody decoded) {
        return decoded.samples().stream()
                .collect(Collectors.toMap(sample -> sample.series().toString().replace('"', '\''), Sample::value));
    }

    @Test
    void aBadLineCostsOnlyItself() {
        DecodedBody decoded = decode(Decoders.exposition(Map.of("job", "web")), """
                a{job="own",b="1",} 1
                broken{b=1} 2
                c_total 3 # {trace_id="x y"} 0.5 1800000000
                {"d.e", "f.g"="h"} +Inf\r
                """.getBytes(StandardCharsets.UTF_8));

        assertThat(values(decoded))
                .containsOnlyKeys(
                        "a{b='1',exported_job='own',job='web'}", "c_total{job='web'}", "d_e{f_g='h',job='web'}");
        assertThat(decoded.rejections()).extracting(Rejection::input).containsExactly("broken{b=1} 2");
    }

    @Test
    void aStaleMarkerDoesNotSpoilItsRequestWhoseSamplesComeInOrderOfTime() {
        DecodedBody decoded = decode(
                REMOTE_WRITE,
                new Wire()
                        .message(
                                1,
                                new Wire()
                                        .label("__name__", "a")
                                        .sample(1, 1000)
                                        .sample(Sample.STALE, 3000))
                        .message(1, new Wire().label("__name__", "b").sample(2, 2000))
                        .snappy());

        assertThat(decoded.samples()).extracting(Sample::millis).containsExactly(1000L, 2000L, 3000L);
        assertThat(Sample.isStale(decoded.samples().get(2).value())).isTrue();
    }

    @Test
    void theSecondVersionOfRemoteWriteIsNeverReadAsAnEmptyFirst() {
        DecodedBody decoded = decode(
                REMOTE_WRITE,
                new Wire().text(4, "").message(5, new Wire().sample(1, 1)).snappy());

        assertThat(decoded.verdict()).isEqualTo(DecodedBody.Verdict.MALFORMED);
        assertThat(Decoders.remoteWrite("application/x-protobuf;proto=io.prometheus.write.v3.Request"))
                .isEmpty();
    }

    @Test
    void aNativeHistogramBecomesAClassicOne() {
        Wire histogram = new Wire()
                .whole(1, 10)
                .real(3, 12)
                .signed(4, 0)
                .whole(6, 1)
                .message(11, new Wire().signed(1, -1).whole(2, 2))
                .message(11, new Wire().signed(1, 1).whole(2, 1))
                .signed(12, 2)
                .signed(12, 1)
                .signed(12, 1)
                .whole(15, 5000);

        DecodedBody decoded = decode(
                REMOTE_WRITE,
                new Wire()
                        .message(1, new Wire().label("__name__", "h").message(4, histogram))
                        .snappy());

        assertThat(decoded.written()).isEqualTo(new DecodedBody.Written(0, 1, 0));
        assertThat(values(decoded))
                .containsAllEntriesOf(Map.of(
                        "h_count",
                        10.0,
                        "h_sum",
                        12.0,
                        "h_bucket{le='0.25'}",
                        1.0,
                        "h_bucket{le='0.5'}",
                        3.0,
                        "h_bucket{le='1.0'}",
                        6.0,
                        "h_bucket{le='2.0'}",
                        6.0,
                        "h_bucket{le='4.0'}",
                        10.0,
                        "h_bucket{le='+Inf'}",
                        10.0));
    }

    @Test
    void anExponentialHistogramIsNumberedFromItsLowerBounds() {
        Metric.Builder metric = Metric.newBuilder()
                .setName("h")
                .setExponentialHistogram(ExponentialHistogram.newBuilder()
                        .addDataPoints(ExponentialHistogramDataPoint.newBuilder()
                                .setCount(5)
                                .setSum(4)
                                .setScale(0)
                                .setPositive(ExponentialHistogramDataPoint.Buckets.newBuilder()
                                        .setOffset(-1)
                                        .addBucketCounts(2)
                                        .addBucketCounts(3))));

        assertThat(values(decode(Decoders.otlp(), Exports.of(metric))))
                .containsAllEntriesOf(Map.of(
                        "h_bucket{le='0.5'}", 0.0, "h_bucket{le='1.0'}", 2.0, "h_bucket{le='2.0'}", 5.0, "h_sum", 4.0));
    }

    @Test
    void otlpIsNamedAndLabelledAsPrometheusWould() {
        Metric.Builder metric = Metric.newBuilder()
                .setName("http.server.duration")
                .setUnit("ms")
                .setHistogram(Histogram.newBuilder()
                        .addDataPoints(HistogramDataPoint.newBuilder()
                                .setCount(3)
                                .setSum(40)
                                .addExplicitBounds(10)
                                .addBucketCounts(1)
                                .addBucketCounts(2)));

        DecodedBody decoded = decode(
                Decoders.otlp(),
                Exports.of(
                        metric,
                        Exports.attribute("service.name", "web"),
                        Exports.attribute("process.command_line", "java")));

        assertThat(values(decoded))
                .isEqualTo(Map.of(
                        "http_server_duration_milliseconds_count{job='web',service_name='web'}", 3.0,
                        "http_server_duration_milliseconds_sum{job='web',service_name='web'}", 40.0,
                        "http_server_duration_milliseconds_bucket{job='web',le='10.0',service_name='web'}", 1.0,
                        "http_server_duration_milliseconds_bucket{job='web',le='+Inf',service_name='web'}", 3.0));
    }

    @Test
    void aDeltaSumKeepsItsInterval() {
        Metric.Builder metric = Metric.newBuilder()
                .setName("jvm.cpu.time")
                .setUnit("s")
                .setSum(Sum.newBuilder()
                        .setIsMonotonic(true)
                        .setAggregationTemporality(AggregationTemporality.AGGREGATION_TEMPORALITY_DELTA)
                        .addDataPoints(NumberDataPoint.newBuilder()
                                .setStartTimeUnixNano(5_000_000_000L)
                                .setTimeUnixNano(20_000_000_000L)
                                .setAsInt(7)));

        assertThat(decode(Decoders.otlp(), Exports.of(metric)).samples())
                .containsExactly(new Sample(Series.parse("jvm_cpu_time_seconds_total"), 20_000, 7, 15_000));
    }

    @Test
    void telegrafsBatchesAndIntegersAreRead() {
        DecodedBody json = decode(
                Decoders.record(),
                "{\"metrics\":[{\"name\":\"diskio\",\"fields\":{\"io_time\":5},\"timestamp\":1800000000}]}"
                        .getBytes(StandardCharsets.UTF_8));
        DecodedBody line =
                decode(Decoders.record(), "diskio io_time=5i 1800000000000000000\n".getBytes(StandardCharsets.UTF_8));

        assertThat(json.samples())
                .isEqualTo(line.samples())
                .containsExactly(new Sample(Series.parse("diskio_io_time"), 1_800_000_000_000L, 5));
    }

    @Test
    void sharedSymbolsCannotSpellMoreThanTheLimit() {
        Wire request = new Wire()
                .text(4, "")
                .text(4, "__name__")
                .text(4, "a")
                .text(4, "b")
                .text(4, "x".repeat(IngestLimits.LABEL_LENGTH));
        for (int i = 0; i < 20_000; i++) {
            request.message(
                    5,
                    new Wire()
                            .packed(1, new byte[] {1, (byte) (2 + i % 2), 4, 4})
                            .sample(1, i));
        }

        DecodedBody decoded = decode(RemoteWriteParser.V2, request.snappy());

        assertThat(decoded.rejections())
                .extracting(Rejection::reason)
                .containsExactly("its labels come to more than 128 MB");
    }

    @Test
    void aRecordsTimeMayBeSpelledOtherwise() {
        for (String time : List.of("2027-01-15T09:00:00+0100", "2027-01-15 08:00:00", "1800000000")) {
            byte[] record =
                    ("{\"name\":\"a\",\"value\":1,\"timestamp\":\"" + time + "\"}").getBytes(StandardCharsets.UTF_8);

            assertThat(decode(Decoders.record(), record).samples())
                    .extracting(Sample::millis)
                    .containsExactly(1_800_000_000_000L);
        }
    }

    @Test
    void theQuickWayThroughAnAdapterRecordAgreesWithTheGeneralOneWhereverItIsCutOrShuffled() {
        Random random = new Random(3);
        List<String> fields = new ArrayList<>(List.of(
                "\"timestamp\":\"2027-01-15T08:00:00Z\"",
                "\"value\" : \"2.5\"",
                "\"name\":\"a\"",
                "\"labels\":{\"x\":\"}\\\"\"}"));
        int quick = 0;
        for (int round = 0; round < 2_000; round++) {
            Collections.shuffle(fields, random);
            StringBuilder text = new StringBuilder("{" + String.join(", ", fields) + "}");
            if (round % 2 == 1) {
                text.deleteCharAt(random.nextInt(text.length()));
            }
            Sample sample = KafkaAdapterRecord.read(text.toString().getBytes(StandardCharsets.UTF_8));
            if (sample != null) {
                quick++;
                assertThat(decode(Decoders.record(), ("[" + text + "]").getBytes(StandardCharsets.UTF_8))
                                .samples())
                        .as(text.toString())
                        .containsExactly(sample);
            }
        }
        assertThat(quick).isGreaterThan(400);
    }

    @Test
    void aBinaryRecordIsKeptInBase64() {
        assertThat(decode(Decoders.record(), new byte[] {'{', -1, -2}).rejections())
                .extracting(Rejection::input)
                .containsExactly("e//+");
    }

    @Test
    void telegrafsNumberedFieldsAreQuantilesUnlessOneIsInfinite() {
        List<String> records = List.of("pause 0.5=2,count=3 1800000000\nwait 0.5=2,+Inf=3 1800000000", """
[{"name":"pause","fields":{"0.5":2,"count":3},"timestamp":1800000000},
 {"name":"wait","fields":{"0.5":2,"+Inf":3},"timestamp":1800000000}]""");

        assertThat(records)
                .allSatisfy(record -> assertThat(Decoders.record()
                                .decode(record.getBytes(UTF_8), "telegraf", Instant.EPOCH)
                                .samples())
                        .extracting(sample -> sample.series().toString().replace('"', '\''))
                        .containsExactly(
                                "pause{quantile='0.5'}",
                                "pause_count",
                                "wait_bucket{le='0.5'}",
                                "wait_bucket{le='+Inf'}"));
    }

    @Test
    void badLinesBeyondThoseListedAreStillCounted() {
        DecodedBody decoded =
                Decoders.exposition(Map.of()).decode("broken\n".repeat(50).getBytes(UTF_8), "web", Instant.EPOCH);

        assertThat(decoded.rejections()).hasSize(21).last().asString().contains("30 more of its parts");
    }
}
