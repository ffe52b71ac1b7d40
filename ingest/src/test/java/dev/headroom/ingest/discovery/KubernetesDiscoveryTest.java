package dev.headroom.ingest.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.WorkloadReading;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KubernetesDiscoveryTest extends WatchedSeries {
    private static String container(String pod, String name, double cores, double limit) {
        return """
                container_cpu_usage_seconds_total{job='kubelet',namespace='n',pod='%1$s',container='%2$s'} %3$s
                kube_pod_container_resource_limits{job='ksm',namespace='n',pod='%1$s',container='%2$s',resource='cpu'} =%4$s
                """.formatted(pod, name, cores, limit);
    }

    private static String go(String job, String pod) {
        return """
                grpc_server_handled_total{%1$s,grpc_type='unary',grpc_service='Orders',grpc_method='Place'} 5
                grpc_server_handled_total{%1$s,grpc_type='unary',grpc_service='grpc.health.v1.Health',grpc_method='Check'} 1
                process_cpu_seconds_total{%1$s} 0.5
                go_sched_gomaxprocs_threads{%1$s} =32
                """.formatted(
                        "job='%s',namespace='n',pod='%2$s',instance='%2$s:80',container='server'".formatted(job, pod));
    }

    @Test
    void containersOfOneNameAreToldApartByTheirPodsAndSidecarsJoinThem() {
        watch(go("api", "api-7d9c6b5f48-4ffbq")
                + go("cart", "cart-0")
                + container("api-7d9c6b5f48-4ffbq", "server", 0.5, 2)
                + container("api-7d9c6b5f48-4ffbq", "istio-proxy", 0.1, 0.2)
                + container("cart-0", "server", 0.5, 1));

        assertThat(utilizations("api.n")).isEqualTo(Map.of("api-cpu", 0.25, "istio-proxy-cpu", 0.5));
        assertThat(utilizations("cart.n")).isEqualTo(Map.of("cart-cpu", 0.5));
        assertThat(windows.get("api.n").workloads()).containsOnlyKeys("Orders Place");
        assertThat(Config.parse("printed", discovery.toYaml())).isEqualTo(discovery.config());
    }

    @Test
    void aPendingPodAddsNoCoresAndACanaryDoes() {
        watch(
                go("api", "api-7d9c6b5f48-4ffbq") + go("api", "api-canary-5b8f7c9d6-x2x4k")
                        + container("api-7d9c6b5f48-4ffbq", "server", 0.5, 2)
                        + container("api-canary-5b8f7c9d6-x2x4k", "server", 0.5, 2)
                        + "kube_pod_container_resource_limits{namespace='n',pod='api-7d9c6b5f48-zzzzz',container='server',resource='cpu'} =2");

        assertThat(windows.get("api.n").resources().get("api-cpu").servers()).isEqualTo(4);
        assertThat(utilizations("api.n")).isEqualTo(Map.of("api-cpu", 0.25));
    }

    @Test
    void anIngressCountsForItsBackendWhoseAutoscalerIsFound() {
        String controller = "job='nginx',namespace='ingress',pod='nginx-6f7b9c-x2x4k',container='controller'";
        watch(container("api-7d9c6b5f48-4ffbq", "server", 0.5, 1) + """
                nginx_ingress_controller_request_duration_seconds_count{%1$s,ingress='front',exported_namespace='n',exported_service='api'} 9
                process_cpu_seconds_total{%1$s} 0.9
                kube_horizontalpodautoscaler_info{namespace='n',horizontalpodautoscaler='h',scaletargetref_name='api'} =1
                kube_horizontalpodautoscaler_spec_max_replicas{namespace='n',horizontalpodautoscaler='h'} =12
                """.formatted(controller));

        assertThat(windows).containsOnlyKeys("api.n");
        assertThat(utilizations("api.n")).isEqualTo(Map.of("server-cpu", 0.5));
        assertThat(windows.get("api.n").resources().get("server-cpu").maxReplicas())
                .isEqualTo(12);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "istio_requests_total{reporter='waypoint',destination_workload='api',destination_workload_namespace='n',namespace='w'} 7",
                "response_latency_ms_count{direction='inbound',deployment='api',namespace='n'} 7",
                "rpc_server_duration_milliseconds_count{job='api',namespace='n',rpc_service='Orders',rpc_method='Place'} 7"
            })
    void meshesAndRpcServersCountRequests(String line) {
        watch(line + "\n" + container("api-7d9c6b5f48-4ffbq", "server", 0.5, 1));

        assertThat(windows.get("api.n").workloads().values())
                .extracting(WorkloadReading::throughput)
                .containsExactly(7.0);
        assertThat(utilizations("api.n").values()).containsExactly(0.5);
    }

    @Test
    void aPodWithoutALimitHasWhatItsNodeLeaves() {
        watch(go("api", "api-7d9c6b5f48-4ffbq") + """
   container_cpu_usage_seconds_total{instance='10.0.0.1:10250',node='a',namespace='n',pod='api-7d9c6b5f48-4ffbq',container='server'} 0.5
   node_cpu_seconds_total{instance='10.0.0.1:9100',cpu='0',mode='idle'} 0.7
   node_cpu_seconds_total{instance='10.0.0.1:9100',cpu='1',mode='idle'} 0.8
   node_cpu_seconds_total{instance='10.0.0.1:9100',cpu='1',mode='user'} 0.2
   node_cpu_seconds_total{instance='10.0.0.2:9100',cpu='0',mode='idle'} 1
   machine_cpu_cores{instance='10.0.0.1:10250'} =32
   machine_cpu_physical_cores{instance='10.0.0.1:10250'} =16
   """);

        assertThat(utilizations("api.n")).isEqualTo(Map.of("api-cpu", 0.25));
        assertThat(windows.get("api.n").resources().get("api-cpu").threadsPerCore())
                .isEqualTo(2);
        assertThat(Config.parse("printed", discovery.toYaml())).isEqualTo(discovery.config());
    }

    @Test
    void aPodThatIsNotReadyAddsNeitherCoresNorLoadAndThrottlingIsMeasured() {
        watch(go("api", "api-7d9c6b5f48-4ffbq") + container("api-7d9c6b5f48-4ffbq", "server", 0.5, 2)
                + container("api-7d9c6b5f48-x2x4k", "server", 2, 2) + """
   kube_pod_status_ready{namespace='n',pod='api-7d9c6b5f48-4ffbq',condition='true'} =1
   kube_pod_status_ready{namespace='n',pod='api-7d9c6b5f48-x2x4k',condition='true'} =0
   container_cpu_cfs_periods_total{namespace='n',pod='api-7d9c6b5f48-4ffbq',container='server'} 10
   container_cpu_cfs_throttled_periods_total{namespace='n',pod='api-7d9c6b5f48-4ffbq',container='server'} 3
   """);

        ResourceReading cpu = windows.get("api.n").resources().get("api-cpu");
        assertThat(utilizations("api.n")).isEqualTo(Map.of("api-cpu", 0.25));
        assertThat(cpu.replicas()).containsOnlyKeys("api-7d9c6b5f48-4ffbq");
        assertThat(cpu.deployment().throttledShare()).isCloseTo(0.3, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {46, 47, 52, 60})
    void aDeploymentWhoseNameIsCutInItsPodsKeepsThemAndItsAutoscaler(int length) {
        String name = "a".repeat(length);
        String first = (name + "-7d9c6b5f48-").substring(0, 58) + "4ffbq";
        String second = (name + "-5b8f7c9d66-").substring(0, 58) + "x2x4k";
        watch(go("api", first)
                + go("api", second)
                + container(first, "server", 0.5, 2)
                + container(second, "server", 0.5, 2)
                + """
   kube_horizontalpodautoscaler_info{namespace='n',horizontalpodautoscaler='h',scaletargetref_name='%s'} =1
   kube_horizontalpodautoscaler_spec_max_replicas{namespace='n',horizontalpodautoscaler='h'} =12
   """.formatted(name));

        assertThat(windows.get("api.n").resources().get("api-cpu").servers()).isEqualTo(4);
        assertThat(windows.get("api.n").resources().get("api-cpu").maxReplicas())
                .isEqualTo(12);
    }

    @Test
    void pgBouncerGivesTransactionsAndPoolsWithoutItsOwnConsole() {
        watch("""
   pgbouncer_stats_sql_transactions_pooled_total{job='bouncer',database='shop'} 30
   pgbouncer_stats_sql_transactions_pooled_total{job='bouncer',database='pgbouncer'} 1
   pgbouncer_pools_server_active_connections{job='bouncer',database='shop',user='app'} =5
   pgbouncer_databases_pool_size{job='bouncer',database='shop',name='shop'} =20
   """);

        assertThat(windows.get("bouncer").workloads()).containsOnlyKeys("shop");
        assertThat(utilizations("bouncer")).isEqualTo(Map.of("bouncer-shop", 0.25));
    }

    @Test
    void twoPgBouncerPoolsOfOneDatabaseKeepTheirOwnSizes() {
        watch("""
   pgbouncer_stats_sql_transactions_pooled_total{job='bouncer',database='shop'} 30
   pgbouncer_pools_server_active_connections{job='bouncer',database='shop',user='app'} =5
   pgbouncer_pools_server_active_connections{job='bouncer',database='reports',user='app'} =4
   pgbouncer_databases_pool_size{job='bouncer',database='shop',name='shop'} =20
   pgbouncer_databases_pool_size{job='bouncer',database='shop',name='reports'} =8
   """);

        assertThat(utilizations("bouncer")).isEqualTo(Map.of("bouncer-shop", 0.25, "bouncer-reports", 0.5));
    }

    private static final String WEB_POD = """
            container_cpu_usage_seconds_total{namespace='shop',pod='web-7d9c6b5f48-4ffbq',container='server'} 0.5
            kube_pod_container_resource_limits{namespace='shop',pod='web-7d9c6b5f48-4ffbq',container='server',resource='cpu'} =2
            container_cpu_usage_seconds_total{namespace='shop',pod='cart-7d9c6b5f48-4ffbq',container='server'} 0.1
            http_request_duration_seconds_count{namespace='shop',job='cart',pod='cart-7d9c6b5f48-4ffbq',container='server'} 1
            """;

    @Test
    void aServiceWithASuffixIsJoinedToItsDeployment() {
        watch(
                WEB_POD
                        + "nginx_ingress_controller_request_duration_seconds_count{exported_namespace='shop',exported_service='web-svc',ingress='www'} 10");

        assertThat(utilizations("web-svc.shop")).containsValue(0.25).hasSize(1);
    }

    @Test
    void linkerdWithoutItsDeploymentLabelGoesByThePod() {
        watch(
                WEB_POD
                        + "response_latency_ms_count{namespace='shop',pod='web-7d9c6b5f48-4ffbq',direction='inbound',target_port='80'} 10");

        assertThat(utilizations("web.shop")).containsValue(0.25).hasSize(1);
    }

    @Test
    void aDeploymentThatIsScaledToZeroMissesNothing() {
        String desired = "kube_deployment_spec_replicas{namespace='shop',deployment='cart'} =";
        watch(WEB_POD + desired + 1);

        assertThat(watch(desired + 1).get("cart.shop").missing()).isNotEmpty();
        assertThat(watch(desired + 0).get("cart.shop").missing()).isEmpty();
    }

    @Test
    void theWaitForACoreIsReadFromPressure() {
        watch(
                WEB_POD
                        + "container_pressure_cpu_waiting_seconds_total{namespace='shop',pod='cart-7d9c6b5f48-4ffbq',container='server'} 0.2");

        assertThat(windows.get("cart.shop")
                        .resources()
                        .get("cart-cpu")
                        .deployment()
                        .runQueue())
                .isCloseTo(0.2, within(1e-9));
    }

    @Test
    void theRunsOfACronJobAreNoPartOfTheServiceBesideThem() {
        watch("""
                http_request_duration_seconds_count{namespace='shop',job='cart',pod='cart-0',container='cart'} 1
                container_cpu_usage_seconds_total{namespace='shop',pod='cart-0',container='cart'} 0.1
                container_cpu_usage_seconds_total{namespace='shop',pod='backup-29012345-bcdfg',container='backup'} 0.9
                """);

        assertThat(utilizations("cart.shop")).containsOnlyKeys("cart-cpu");
    }
}
