package dev.headroom.ingest.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.window.WorkloadReading;
import java.util.List;
import java.util.Map;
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
}
