package dev.headroom.ingest.discovery;

import static org.assertj.core.api.Assertions.assertThat;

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
    @CsvSource({"code,503,7", "status,5xx,7", "http_response_status_code,429,7", "grpc_code,Unavailable,7", "code,404,0"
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
}
