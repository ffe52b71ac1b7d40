package dev.headroom.ingest.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.window.WorkloadReading;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Series that count something twice, or several things as one. */
class MisreadSeriesTest extends WatchedSeries {
    private static String process(String labels, double requests) {
        return """
                http_request_duration_seconds_count{%1$s} %2$s
                process_cpu_seconds_total{%1$s} 0.5
                go_sched_gomaxprocs_threads{%1$s} =2
                """.formatted(labels, requests);
    }

    private double throughput(String system) {
        return windows.get(system).workloads().get("requests").throughput();
    }

    @ParameterizedTest
    @CsvSource({
        "code,503,7",
        "status,5xx,7",
        "http_response_status_code,429,7",
        "grpc_code,Unavailable,7",
        "code,404,0",
        "grpc_response_status,14,7",
        "grpc_status,0,0",
        "statusCode,RESOURCE_EXHAUSTED,7",
        "outcome,SERVER_ERROR,7",
        "code,2,0"
    })
    void requestsThatTheServerFailedAreNotServed(String label, String status, double failures) {
        watch(process("job='api'", 10)
                + "http_request_duration_seconds_count{job='api',%s='%s'} 7".formatted(label, status));

        assertThat(throughput("api")).isEqualTo(17 - failures);
        assertThat(windows.get("api").faults().failures()).isEqualTo(failures);
    }

    @Test
    void aPodThatTwoServicesSelectCountsOnce() {
        watch(process("job='api',instance='a:80',service='api'", 10)
                + process("job='api',instance='a:80',service='headless'", 10));

        assertThat(throughput("api")).isEqualTo(10);
        assertThat(windows.get("api").resources().get("api-cpu").servers()).isEqualTo(2);
    }

    @Test
    void aLabelNamedServiceThatIsTheProgramsOwnIsNoCopy() {
        watch(process("job='api',instance='a:80'", 10)
                + "http_request_duration_seconds_count{job='api',instance='a:80',service='b'} 5");

        assertThat(throughput("api")).isEqualTo(15);
    }

    @Test
    void aContainerOnBothOfTheKubeletsPathsCountsOnce() {
        watch("""
                http_request_duration_seconds_count{job='api',container='api',pod='api-0'} 5
                container_cpu_usage_seconds_total{container='api',pod='api-0',metrics_path='/metrics/cadvisor'} 0.5
                container_cpu_usage_seconds_total{container='api',pod='api-0',metrics_path='/metrics/resource'} 0.5
                kube_pod_container_resource_limits{container='api',pod='api-0',resource='cpu'} =2
                """);

        assertThat(utilizations("api")).isEqualTo(Map.of("api-cpu", 0.25));
    }

    @Test
    void servicesBehindACollectorStayApart() {
        watch(process("job='collector',instance='c:1',exported_job='orders',exported_instance='o-0'", 10)
                + process("job='collector',instance='c:1',exported_job='orders',exported_instance='o-1'", 10)
                + process("job='collector',instance='c:1',exported_job='cart',exported_instance='c-0'", 3));

        assertThat(List.of(throughput("orders"), throughput("cart"))).containsExactly(20.0, 3.0);
        assertThat(windows.get("orders").resources().get("orders-cpu").replicas())
                .hasSize(2);
    }

    @Test
    void workersThatAnswerInTurnShowAsFallingCountersAndARestartDoesNot() {
        watch(process("job='api'", 10));
        watch(process("job='api'", 0.01));
        assertThat(windows.get("api").faults().counterFell()).isFalse();

        for (int scrape = 0; scrape < 20; scrape++) {
            replay.accept(process("job='api'", scrape % 2 == 0 ? 10 : 7)
                    .lines()
                    .map(this::sample)
                    .toList());
            second += 15;
        }
        assertThat(windows.get("api").faults().counterFell()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "haproxy_frontend_http_requests_total | haproxy_frontend_http_responses_total | code | 2xx | 5xx",
                "envoy_http_downstream_rq_time_count | envoy_http_downstream_rq_xx | envoy_response_code_class | 2 | 5",
                "django_http_requests_latency_seconds_by_view_method_count | django_http_responses_total_by_status_view_method_total | status | 200 | 500"
            })
    void statusesThatAreKeptInAMetricOfTheirOwnAreRead(
            String all, String byStatus, String label, String good, String bad) {
        watch("%1$s{job='api'} 17\n%2$s{job='api',%3$s='%4$s'} 10\n%2$s{job='api',%3$s='%5$s'} 7"
                .formatted(all, byStatus, label, good, bad));

        assertThat(windows.get("api").workloads().values())
                .extracting(WorkloadReading::throughput)
                .containsExactly(10.0);
        assertThat(windows.get("api").faults().failures()).isEqualTo(7);
    }

    @Test
    void aPodThatTwoJobsScrapeIsOneService() {
        watch(process("job='api-headless',pod='api-0',instance='a:80',system='shop'", 10)
                + process("job='api',pod='api-0',instance='a:80',system='shop'", 10));

        assertThat(throughput("shop")).isEqualTo(10);
        assertThat(utilizations("shop")).isEqualTo(Map.of("api-cpu", 0.25));
        assertThat(discovery.report()).anyMatch(line -> line.contains("api-headless scrapes the same targets as api"));
    }

    @Test
    void jobsBehindOneGatewayAreDifferentPrograms() {
        watch(process("job='api',instance='a:80'", 10) + process("job='search',instance='a:80'", 3));

        assertThat(List.of(throughput("api"), throughput("search"))).containsExactly(10.0, 3.0);
    }

    @Test
    void aCollectorsOwnNamespaceAndContainerAreNotThoseOfTheServiceBehindIt() {
        watch(process(
                        "job='otel',instance='c:1',namespace='monitoring',pod='otel-0',container='otel',exported_job='orders',exported_namespace='shop'",
                        10)
                + """
container_cpu_usage_seconds_total{namespace='monitoring',pod='otel-0',container='otel'} 0.1
kube_pod_container_resource_limits{namespace='monitoring',pod='otel-0',container='otel',resource='cpu'} =1
""");

        assertThat(utilizations("orders.shop")).isEqualTo(Map.of("orders-cpu", 0.25));
    }

    @Test
    void aSidecarCollectorsContainerIsNotTheServices() {
        watch(process("job='otel',instance='c:1',pod='orders-0',container='otel',exported_job='orders'", 10) + """
container_cpu_usage_seconds_total{pod='orders-0',container='otel'} 0.1
kube_pod_container_resource_limits{pod='orders-0',container='otel',resource='cpu'} =1
""");

        assertThat(utilizations("orders")).containsEntry("orders-cpu", 0.25);
    }

    @Test
    void aStatusThatOnlyTheCounterBesideAHistogramHasIsRead() {
        watch("""
                http_request_duration_seconds_count{job='api',handler='/a'} 17
                http_request_duration_seconds_sum{job='api',handler='/a'} 1
                http_requests_total{job='api',handler='/a',status='2xx'} 10
                http_requests_total{job='api',handler='/a',status='5xx'} 7
                """);

        assertThat(windows.get("api").workloads().get("/a").throughput()).isEqualTo(10);
        assertThat(windows.get("api").faults().failures()).isEqualTo(7);
    }

    @Test
    void aCounterOfRequestsIsEnoughWithoutAHistogram() {
        watch(
                "shop_http_requests_total{job='api',code='200'} 10\npromhttp_metric_handler_requests_total{job='other'} 1");

        assertThat(windows).containsOnlyKeys("api");
        assertThat(throughput("api")).isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource({
        "http_server_request_duration_seconds_count,http_route",
        "http_server_requests_seconds_count,uri",
        "http_request_duration_seconds_count,route"
    })
    void probesAreNotTraffic(String metric, String label) {
        watch(Stream.of("/healthcare", "/healthz", "/health/ready", "/metrics")
                .map(route -> "%s{job='api',%s='%s'} 1\n".formatted(metric, label, route))
                .collect(Collectors.joining()));

        assertThat(windows.get("api").workloads()).containsOnlyKeys("/healthcare");
    }

    @ParameterizedTest
    @CsvSource({"replica", "prometheus"})
    void aTargetThatBothOfAPairOfServersScrapeCountsOnce(String label) {
        watch(process("job='api',instance='a:80'," + label + "='a'", 10)
                + process("job='api',instance='a:80'," + label + "='b'", 10));

        assertThat(throughput("api")).isEqualTo(10);
    }

    @Test
    void aContainerThatTwoJobsScrapeCountsOnce() {
        String container = "container='api',pod='api-0',id='/kubepods/pod1/c1'";
        watch("http_request_duration_seconds_count{job='api',container='api',pod='api-0'} 5\n"
                + Stream.of("job='kubelet',instance='n:10250'", "job='cadvisor',instance='n',arch='amd64'")
                        .map(target -> """
                container_cpu_usage_seconds_total{%1$s,%2$s} 0.5
                container_spec_cpu_quota{%1$s,%2$s} =200000
                container_spec_cpu_period{%1$s,%2$s} =100000
                """.formatted(container, target))
                        .collect(Collectors.joining()));

        assertThat(utilizations("api")).isEqualTo(Map.of("api-cpu", 0.25));
        assertThat(windows.get("api").resources().get("api-cpu").servers()).isEqualTo(2);
    }

    @Test
    void aProxyAndItsBackendInOneSystemCountEachRequestOnce() {
        watch(process("job='api',system='shop'", 10)
                + "haproxy_frontend_http_requests_total{job='lb',system='shop',proxy='www'} 10");

        assertThat(windows.get("shop").workloads().values())
                .extracting(WorkloadReading::throughput)
                .containsExactly(10.0);
    }

    @Test
    void aServiceInTwoClustersIsTwoSystems() {
        watch(process("job='api',instance='a:80',cluster='eu'", 10)
                + process("job='api',instance='a:80',cluster='us'", 2));

        assertThat(windows).containsOnlyKeys("api.eu", "api.us");
        assertThat(List.of(throughput("api.eu"), throughput("api.us"))).containsExactly(10.0, 2.0);
    }

    @Test
    void aLabelNamedClusterThatOnlyRequestsHaveIsTheProgramsOwn() {
        watch(
                process("job='api'", 1)
                        + "http_request_duration_seconds_count{job='api',cluster='a'} 2\nhttp_request_duration_seconds_count{job='api',cluster='b'} 3");

        assertThat(throughput("api")).isEqualTo(6);
    }

    @Test
    void workersWhoseCountsAreCloseStillShowAsFallingCounters() {
        for (int scrape = 0; scrape < 60; scrape++) {
            replay.accept(List.of(sample(
                    "http_request_duration_seconds_count{job='api'} =" + (1e6 + 10 * second - scrape % 2 * 400))));
            second += 15;
        }

        assertThat(windows.get("api").faults().counterFell()).isTrue();
    }
}
