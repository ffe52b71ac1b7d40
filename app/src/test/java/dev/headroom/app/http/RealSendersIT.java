package dev.headroom.app.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.headroom.app.fixture.Child;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.decode.DecodedBody;
import dev.headroom.ingest.decode.Decoder;
import dev.headroom.ingest.decode.Decoders;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.metrics.DoubleHistogram;
import io.opentelemetry.exporter.otlp.http.metrics.OtlpHttpMetricExporter;
import io.opentelemetry.sdk.metrics.Aggregation;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.metrics.data.AggregationTemporality;
import io.opentelemetry.sdk.metrics.export.PeriodicMetricReader;
import io.opentelemetry.sdk.resources.Resource;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusProtobufWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the OpenTelemetry SDK and Prometheus really send for known requests is decoded to those requests. */
class RealSendersIT {
    private final List<DecodedBody> received = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private String address;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        receive("/v1/metrics", Decoders.otlp());
        receive("/api/v1/write", Decoders.remoteWrite("application/x-protobuf").orElseThrow());
        server.start();
        address = "127.0.0.1:" + server.getAddress().getPort();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @ParameterizedTest
    @CsvSource({"CUMULATIVE,false", "CUMULATIVE,true", "DELTA,false", "DELTA,true"})
    void theSdksHistogramsKeepTheirCountsAndTheirTemporality(AggregationTemporality temporality, boolean exponential) {
        OtlpHttpMetricExporter exporter = OtlpHttpMetricExporter.builder()
                .setEndpoint("http://" + address + "/v1/metrics")
                .setAggregationTemporalitySelector(type -> temporality)
                .setDefaultAggregationSelector(type -> exponential
                        ? Aggregation.base2ExponentialBucketHistogram()
                        : Aggregation.explicitBucketHistogram(List.of(0.25, 1.0)))
                .build();
        try (SdkMeterProvider meters = SdkMeterProvider.builder()
                .setResource(Resource.create(Attributes.of(AttributeKey.stringKey("service.name"), "shop")))
                .registerMetricReader(PeriodicMetricReader.builder(exporter)
                        .setInterval(Duration.ofDays(1))
                        .build())
                .build()) {
            DoubleHistogram durations = meters.get("shop")
                    .histogramBuilder("http.server.request.duration")
                    .setUnit("s")
                    .build();
            for (int export = 0; export < 2; export++) {
                List.of(0.125, 0.125, 0.75).forEach(durations::record);
                // The SDK ends a flush before it frees its exporter, and refuses the next one until then.
                await().atMost(Child.PATIENCE)
                        .until(() ->
                                meters.forceFlush().join(1, TimeUnit.MINUTES).isSuccess());
            }

            boolean delta = temporality == AggregationTemporality.DELTA;
            int times = delta ? 1 : 2;
            String name = "http_server_request_duration_seconds";
            assertThat(samples(name + "_count", "")).extracting(Sample::value).containsExactly(3.0, 3.0 * times);
            assertThat(samples(name + "_sum", "")).extracting(Sample::value).containsExactly(1.0, 1.0 * times);
            assertThat(samples(name + "_bucket", "0.25"))
                    .extracting(Sample::value)
                    .containsExactly(2.0, 2.0 * times);
            assertThat(samples(name + "_count", "")).allSatisfy(sample -> {
                assertThat(sample.series().label("job")).isEqualTo("shop");
                assertThat(sample.deltaMillis() != 0).isEqualTo(delta);
            });
        }
    }

    @Test
    void aNativeHistogramPassesThroughPrometheus(@TempDir Path folder) throws IOException {
        Child.require("prometheus");
        PrometheusRegistry registry = new PrometheusRegistry();
        Histogram durations = Histogram.builder()
                .name("request_seconds")
                .nativeOnly()
                .withoutExemplars()
                .register(registry);
        List.of(0.125, 0.125, 0.75).forEach(durations::observe);
        server.createContext("/metrics", exchange -> {
            exchange.getResponseHeaders().set("Content-Type", PrometheusProtobufWriter.CONTENT_TYPE);
            exchange.sendResponseHeaders(200, 0);
            new PrometheusProtobufWriter().write(exchange.getResponseBody(), registry.scrape());
            exchange.close();
        });
        Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                global: {scrape_interval: 200ms}
                scrape_configs: [{job_name: shop, static_configs: [{targets: ['%1$s']}]}]
                remote_write:
                  - {url: 'http://%1$s/api/v1/write', send_native_histograms: true, queue_config: {batch_send_deadline: 200ms}}
                """.formatted(address));

        try (Child prometheus = Child.program(
                "prometheus",
                "--config.file=" + config,
                "--enable-feature=native-histograms",
                "--storage.tsdb.path=" + folder.resolve("tsdb"),
                "--web.listen-address=127.0.0.1:" + Child.freePort())) {
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(samples("request_seconds_count", ""))
                            .as(prometheus.output())
                            .isNotEmpty());
            assertThat(samples("request_seconds_count", ""))
                    .extracting(Sample::value)
                    .containsOnly(3.0);
            assertThat(samples("request_seconds_sum", ""))
                    .extracting(Sample::value)
                    .containsOnly(1.0);
            assertThat(samples("request_seconds_bucket", "0.25"))
                    .extracting(Sample::value)
                    .containsOnly(2.0);
        }
    }

    private void receive(String path, Decoder decoder) {
        server.createContext(path, exchange -> {
            received.add(decoder.decode(exchange.getRequestBody().readAllBytes(), path, Instant.now()));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
    }

    private List<Sample> samples(String name, String bound) {
        assertThat(received).flatMap(DecodedBody::rejections).isEmpty();
        return received.stream()
                .flatMap(decoded -> decoded.samples().stream())
                .filter(sample -> sample.series().name().equals(name)
                        && sample.series().label("le").equals(bound))
                .toList();
    }
}
