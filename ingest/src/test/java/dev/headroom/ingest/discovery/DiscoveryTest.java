package dev.headroom.ingest.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiscoveryTest extends WatchedSeries {
    private static final String WEB = """
            http_server_requests_seconds_count{job='web',instance='a:80',method='GET',uri='/items'} 10
            http_server_requests_seconds_sum{job='web',instance='a:80',method='GET',uri='/items'} 1
            http_server_requests_seconds_count{job='web',instance='a:80',method='GET',uri='/actuator/prometheus'} 1
            process_cpu_time_ns_total{job='web',instance='a:80'} 1e9
            process_cpu_seconds_total{job='web',instance='a:80'} 1
            system_cpu_count{job='web',instance='a:80'} =4
            hikaricp_connections_usage_seconds_sum{job='web',instance='a:80',pool='main'} 2
            hikaricp_connections_max{job='web',instance='a:80',pool='main'} =10
            """;

    @Test
    void aSpringServiceWithASecondTierAndItsMachineIsOneSystem() {
        watch(WEB + """
                process_cpu_seconds_total{job='db',instance='b:9000'} 0.3
                process_cpu_seconds_total{job='prometheus',instance='a:9090'} 0.1
                prometheus_build_info{job='prometheus',instance='a:9090'} =1
                node_cpu_seconds_total{job='node',instance='a:9100',cpu='0',mode='user'} 0.5
                node_cpu_seconds_total{job='node',instance='a:9100',cpu='0',mode='iowait'} 0.2
                node_cpu_seconds_total{job='node',instance='a:9100',cpu='0',mode='steal'} -0.1
                node_cpu_seconds_total{job='node',instance='a:9100',cpu='0',mode='idle'} 0.3
                node_disk_io_time_seconds_total{job='node',instance='a:9100',device='nvme0n1'} 0.9
                node_disk_io_time_weighted_seconds_total{job='node',instance='a:9100',device='nvme0n1'} 6
                node_disk_io_time_seconds_total{job='node',instance='a:9100',device='loop0'} 0.1
                node_network_transmit_bytes_total{job='node',instance='a:9100',device='eth0'} 100
                node_network_speed_bytes{job='node',instance='a:9100',device='eth0'} =-125000
                """);

        assertThat(windows).containsOnlyKeys("web");
        assertThat(windows.get("web").workloads())
                .containsExactly(Map.entry("GET /items", WorkloadReading.open(10.0, 0.1)));
        assertThat(utilizations("web"))
                .isEqualTo(
                        Map.of("web-cpu", 0.25, "web-main", 0.2, "db-cpu", 0.3, "a-host-cpu", 0.5, "a-nvme0n1", 0.9));
        assertThat(windows.get("web").resources().get("web-main").covers()).containsExactly("db-cpu");
        assertThat(windows.get("web").resources().get("a-nvme0n1").queueDepth()).isEqualTo(6);
        assertThat(windows.get("web").missing()).isEmpty();
        assertThat(windows.get("web").resources().get("db-cpu").serversAssumed())
                .isTrue();
        assertThat(windows.get("web").resources().get("web-cpu").serversAssumed())
                .isFalse();
        assertThat(discovery.report()).anyMatch(line -> line.contains("how many cores db may use"));
    }

    @Test
    void replicasAreToldApartWithTheirOwnRequests() {
        watch(WEB + WEB.replace("a:80", "b:80").replace("} 10", "} 30").replace("1e9", "3e9"));

        assertThat(windows.get("web").resources().get("web-cpu").replicas())
                .isEqualTo(Map.of(
                        "a:80", new ResourceReading.Replica(1, 10.0), "b:80", new ResourceReading.Replica(3, 30.0)));
    }

    @Test
    void coresThatTheUserGivesAreNoLongerAssumed() {
        discovery = new Discovery(List.of(), null, 4.0);
        replay = replay();

        watch("http_request_duration_seconds_count{job='x'} 5\nprocess_cpu_seconds_total{job='x'} 1");

        assertThat(utilizations("x")).isEqualTo(Map.of("x-cpu", 0.25));
        assertThat(windows.get("x").resources().get("x-cpu").serversAssumed()).isFalse();
        assertThat(discovery.report()).noneMatch(line -> line.contains("assumed"));
    }

    @Test
    void nodeUsesOneCoreUnderALargerLimit() {
        watch("""
                http_request_duration_seconds_count{job='x',container='x',pod='x-0'} 5
                process_cpu_seconds_total{job='x',container='x',pod='x-0'} 0.5
                nodejs_version_info{job='x',container='x',pod='x-0'} =1
                container_cpu_usage_seconds_total{container='x',pod='x-0'} 0.5
                container_spec_cpu_quota{container='x',pod='x-0'} =400000
                container_spec_cpu_period{container='x',pod='x-0'} =100000
                """);

        assertThat(utilizations("x")).isEqualTo(Map.of("x-cpu", 0.5));
    }

    @Test
    void aMachineTellsOfItsHardwareThreadsAndItsStolenTime() {
        watch(WEB + """
                node_cpu_seconds_total{instance='a:9100',cpu='0',mode='user'} 0.5
                node_cpu_seconds_total{instance='a:9100',cpu='0',mode='steal'} 0.1
                node_cpu_seconds_total{instance='a:9100',cpu='0',mode='idle'} 0.4
                node_cpu_seconds_total{instance='a:9100',cpu='1',mode='idle'} 1
                node_cpu_info{instance='a:9100',cpu='0',core='0',package='0'} =1
                node_cpu_info{instance='a:9100',cpu='1',core='0',package='0'} =1
                """);

        assertThat(utilizations("web")).containsEntry("a-host-cpu", 0.3);
        assertThat(windows.get("web").resources().get("a-host-cpu").threadsPerCore())
                .isEqualTo(2);
    }

    @Test
    void thePrintedConfigIsTheOneThatRunsWhateverTheLabelsHold() {
        watch(WEB.replace("'web'", "'we\\'b {x} #1\\nversion: 2'"));

        assertThat(discovery.toYaml()).startsWith("# we-b-x-1-version:-2: Found on");
        assertThat(Config.parse("printed", discovery.toYaml())).isEqualTo(discovery.config());
        assertThat(windows).hasSize(1);
    }

    @Test
    void newServicesAndRoutesAreTakenInAsTheyAppear() {
        watch(WEB);
        watch(WEB + WEB.replace("'web'", "'cart'")
                + "http_server_requests_seconds_count{job='web',method='PUT',uri='/new'} 2");

        assertThat(windows).containsOnlyKeys("web", "cart");
        assertThat(windows.get("web").workloads()).containsOnlyKeys("GET /items", "PUT /new");
    }

    @Test
    void aPartThatDiscoveryWithdrawsIsNotMissed() {
        String monitor = WEB + "process_cpu_seconds_total{job='monitor'} 0.1\n";
        watch(monitor);
        assertThat(utilizations("web")).containsKey("monitor-cpu");

        watch(monitor + "prometheus_build_info{job='monitor'} =1");

        assertThat(utilizations("web")).containsOnlyKeys("web-cpu", "web-main");
        assertThat(windows.get("web").missing()).isEmpty();
    }

    @Test
    void aSystemLabelJoinsJobsAndAStrangerBesideTwoSystemsIsReported() {
        watch(WEB.replace("job=", "system='shop',job=")
                + WEB.replace("job='web',instance='a", "system='shop',job='cart',instance='b")
                + WEB.replace("'web',instance='a", "'blog',instance='c") + """
                process_cpu_seconds_total{system='shop',job='ledger'} 0.1
                process_cpu_seconds_total{job='blog-cache'} 0.1
                process_cpu_seconds_total{job='batch'} 0.1
                """);

        assertThat(windows.get("shop").workloads()).containsOnlyKeys("web GET /items", "cart GET /items");
        assertThat(utilizations("shop")).containsKeys("web-cpu", "cart-cpu", "ledger-cpu");
        assertThat(utilizations("blog")).containsOnlyKeys("blog-cpu", "blog-main", "blog-cache-cpu");
        assertThat(discovery.report()).last().asString().contains("on: batch.");
    }

    @Test
    void aContainersLimitComesBeforeTheCoresOfItsHost() {
        watch(WEB.replace("job=", "namespace='prod',container='main',job=") + """
                container_cpu_usage_seconds_total{job='kubelet',namespace='prod',pod='p',container='main'} 0.45
                container_cpu_usage_seconds_total{job='kubelet',namespace='prod',pod='p'} 0.45
                container_spec_cpu_quota{job='kubelet',namespace='prod',pod='p',container='main'} =50000
                container_spec_cpu_period{job='kubelet',namespace='prod',pod='p',container='main'} =100000
                """);

        assertThat(utilizations("web.prod"))
                .containsOnlyKeys("web-cpu", "web-main")
                .containsEntry("web-cpu", 0.9);
    }

    @Test
    void servicesThatShareAContainerNameDoNotShareItsCpu() {
        String container = """
                container_cpu_usage_seconds_total{namespace='prod',pod='p',container='main'} 0.45
                container_spec_cpu_quota{namespace='prod',pod='p',container='main'} =50000
                container_spec_cpu_period{namespace='prod',pod='p',container='main'} =100000
                """;
        String web = WEB.replace("job=", "namespace='prod',container='main',job=");

        watch(web + web.replace("'web'", "'cart'") + container);

        assertThat(utilizations("cart.prod")).containsEntry("cart-cpu", 0.25);
        assertThat(utilizations("web.prod")).containsEntry("web-cpu", 0.25);
    }

    @Test
    void threadPoolsAreFoundUnlessVirtualThreadsBlankTheirGauges() {
        watch(WEB + WEB.replace("'web'", "'cart'") + """
                tomcat_threads_busy_threads{job='web'} =-1
                tomcat_threads_config_max_threads{job='web'} =-1
                jetty_threads_busy{job='cart'} =50
                jetty_threads_config_max{job='cart'} =200
                executor_active_threads{job='cart',name='mail'} =1
                executor_pool_core_threads{job='cart',name='mail'} =8
                """);

        assertThat(utilizations("web")).containsOnlyKeys("web-cpu", "web-main");
        assertThat(utilizations("cart")).containsEntry("cart-threads", 0.25).containsEntry("cart-mail", 0.125);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            http_server_request_duration_seconds_count | http_server_request_duration_seconds_sum | 1 | job='s',http_route='/a',http_request_method='GET' | GET /a
            http_server_duration_milliseconds_count | http_server_duration_milliseconds_sum | 1000 | job='s',http_route='/a',http_method='GET' | GET /a
            http_server_requests_milliseconds_count | http_server_requests_milliseconds_sum | 1000 | job='s',uri='/a',method='GET' | GET /a
            istio_requests_total | istio_request_duration_milliseconds_sum | 1000 | destination_workload='s',reporter='destination' | requests
            envoy_http_downstream_rq_time_count | envoy_http_downstream_rq_time_sum | 1000 | job='s',envoy_http_conn_manager_prefix='in' | in
            traefik_service_request_duration_seconds_count | traefik_service_request_duration_seconds_sum | 1 | service='s',method='GET' | GET
            pg_stat_database_xact_commit | pg_stat_database_active_time_seconds_total | 1 | job='s',datname='orders' | orders
            """)
    void eachSourceOfRequestsGivesThroughputAndSeconds(
            String count, String time, String rate, String labels, String workload) {
        watch(count + "{" + labels + "} 10\n" + time + "{" + labels + "} " + rate);

        assertThat(windows.get("s").workloads()).containsExactly(Map.entry(workload, WorkloadReading.open(10.0, 0.1)));
    }

    @Test
    void aServiceGraphIsASystemWithItsServicesProcessorsAndAWarningOfSampling() {
        watch("""
                traces_service_graph_request_total{client='user',server='front'} 5
                traces_service_graph_request_total{client='front',server='back'} 10
                traces_service_graph_request_server_seconds_sum{client='front',server='back'} 1
                process_cpu_seconds_total{job='back'} 0.2
                """);

        Window window = windows.get("call-graph");
        assertThat(window.workloads().get("user").throughput()).isEqualTo(5);
        assertThat(window.services().get("back"))
                .isEqualTo(new ServiceReading(
                        "back-cpu", null, Map.of("front", new ServiceReading.Calls(10.0, 0.1, null))));
        assertThat(discovery.report()).anyMatch(line -> line.contains("sampling"));
    }

    @Test
    void aUsersRulesAreUsedAndTheirMistakesHaveLines(@TempDir Path folder) throws IOException {
        Path rules = Files.writeString(
                folder.resolve("rules.yaml"),
                "version: 1\nrules:\n  Queue workers:\n    workloads:\n      '{queue}': {completions: jobs_total}\n");
        discovery = new Discovery(List.of(rules), Duration.ofSeconds(30), null);
        replay = replay();

        assertThat(watch("jobs_total{job='worker',queue='mail'} 3")
                        .get("worker")
                        .seconds())
                .isEqualTo(30);
        Files.writeString(rules, "    servise: [app]\n", StandardOpenOption.APPEND);
        assertThatThrownBy(() -> new Discovery(List.of(rules), null, null))
                .hasMessageContainingAll("rules.yaml:6", "Did you mean \"service\"?");
    }

    @Test
    void aServiceWithOnlyHealthChecksIsNoSystemUntilTrafficIsExpected() {
        assertThat(watch(WEB.replace("/items", "/actuator/health"))).isEmpty();

        assertThat(discovery.expectTraffic()).isTrue();
        assertThat(discovery.config().systems()).containsOnlyKeys("web");
    }

    @Test
    void aDockerContainerJoinsTheJobOfItsName() {
        watch(WEB + """
   container_cpu_usage_seconds_total{job='cadvisor',name='web',image='web:1'} 1.5
   container_cpu_usage_seconds_total{job='cadvisor',id='/'} 3
   container_spec_cpu_quota{job='cadvisor',name='web',image='web:1'} =200000
   container_spec_cpu_period{job='cadvisor',name='web',image='web:1'} =100000
   """);

        assertThat(utilizations("web")).containsEntry("web-cpu", 0.75);
    }

    @ParameterizedTest
    @CsvSource({
        "shop_request_latency_seconds, endpoint, 1, GET /a",
        "http_request_duration_seconds, route, 1, GET /a",
        "flask_http_request_duration_seconds, path, 1, GET /a",
        "http_response_time_ms, handler, 1000, GET /a",
        "request_processing_seconds, code, 1, requests"
    })
    void aHistogramThatAServiceNamedItselfIsTakenForItsRequestsWithACaution(
            String family, String label, int units, String workload) {
        watch("""
        %1$s_count{job='shop',method='GET',%2$s='/a'} 10
        %1$s_sum{job='shop',method='GET',%2$s='/a'} %3$d
        process_cpu_seconds_total{job='shop'} 0.2
        """.formatted(family, label, units));

        assertThat(windows.get("shop").workloads())
                .containsExactly(Map.entry(workload, WorkloadReading.open(10.0, 0.1)));
        assertThat(utilizations("shop")).isEqualTo(Map.of("shop-cpu", 0.2));
        assertThat(discovery.report()).anyMatch(line -> line.contains("Only its name says that " + family));
    }

    @Test
    void outgoingCallsProbesAndTheMonitoringStackAreNotTakenForRequests() {
        watch(WEB + """
        web_request_duration_seconds_count{job='web',instance='a:80'} 99
        http_client_request_duration_seconds_count{job='worker'} 5
        db_request_latency_seconds_count{job='worker'} 5
        prometheus_http_request_duration_seconds_count{job='prometheus',handler='/api/v1/query'} 5
        apiserver_request_duration_seconds_count{job='apiserver'} 5
        http_request_duration_seconds_count{job='idle',route='/healthz'} 5
        """);

        assertThat(windows).containsOnlyKeys("web");
        assertThat(windows.get("web").workloads()).containsOnlyKeys("GET /items");
    }

    @Test
    void ofTwoHistogramsOfItsOwnTheSameOneIsTakenWhicheverCameFirst() {
        List<String> lines = List.of(
                "a_request_duration_seconds_count{job='x',path='/a'} 1",
                "http_request_duration_seconds_count{job='x',path='/a'} 2");
        for (int first = 0; first < 2; first++) {
            Discovery fresh = new Discovery(List.of(), null, null);
            fresh.learn(sample(lines.get(first)).series());
            fresh.learn(sample(lines.get(1 - first)).series());

            assertThat(fresh.config().selectors())
                    .extracting(Selector::name)
                    .containsExactly("http_request_duration_seconds_count");
        }
    }

    @Test
    void aServicesNameKeepsItsCombiningMarks() {
        watch(WEB.replace("job='web'", "job='दुकान'"));

        assertThat(windows).containsOnlyKeys("दुकान");
    }

    @Test
    void anOutlineOfNothingKnownHasAPlaceForAResourceToo() {
        watch("orders_per_second =3");

        assertThat(Config.parse("outline", discovery.toYaml()).selectors())
                .extracting(Selector::name)
                .containsExactly(
                        "REPLACE_WITH_A_COUNTER_OF_REQUESTS",
                        "REPLACE_WITH_A_COUNTER_OF_THEIR_SECONDS",
                        "REPLACE_WITH_A_COUNTER_OF_BUSY_SECONDS");
    }

    @Test
    void withoutRequestsItPrintsAnOutlineAndSaysWhatItSaw() {
        watch("python_info =1\norders_per_second =3\nprocess_cpu_seconds_total{job='x'} 1");

        assertThat(discovery.toYaml()).contains("No rule knows: orders_per_second.");
        assertThat(Config.parse("outline", discovery.toYaml())
                        .systems()
                        .get("app")
                        .parts())
                .hasSize(2);
    }
}
