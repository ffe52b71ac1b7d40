package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code analyze} says of a cluster's autoscalers, nodes, databases and consumers, from six hours of series that follow the utilization law. */
class ClusterAnswersTest {
    private static final int MINUTES = 360;
    private static final List<String> PODS =
            List.of("-7d9c6b5f48-b2xkf", "-7d9c6b5f48-b2xkg", "-7d9c6b5f48-b2xkh", "-7d9c6b5f48-b2xkj");

    @TempDir
    Path folder;

    private final StringBuilder lines = new StringBuilder();

    /** From 0.4 to 1, with one whole hour at 1. */
    private static double load(int minute) {
        return minute > 120 && minute <= 180 ? 1 : 0.65 + 0.25 * Math.sin(minute / 11.0);
    }

    private void gauge(String series, IntToDoubleFunction value) {
        for (int minute = 0; minute <= MINUTES; minute++) {
            lines.append(series.replace('\'', '"') + " " + value.applyAsDouble(minute) + " "
                    + (1_800_000_000_000L + 60_000L * minute) + "\n");
        }
    }

    private void counter(String series, IntToDoubleFunction rate) {
        double[] total = {1e6};
        gauge(series, minute -> total[0] += 60 * rate.applyAsDouble(minute));
    }

    /** Four pods of one core, the first two on one node, that are so busy at the peak. */
    private void containers(String name, double busy) {
        for (int pod = 0; pod < PODS.size(); pod++) {
            String labels = "namespace='n',container='server',pod='" + name + PODS.get(pod) + "'";
            int node = Math.max(1, pod);
            counter(
                    "container_cpu_usage_seconds_total{" + labels + ",node='node" + node + "',instance='10.0.0." + node
                            + ":10250'}",
                    minute -> busy * load(minute));
            gauge("kube_pod_container_resource_limits{" + labels + ",resource='cpu'}", minute -> 1);
            gauge("kube_pod_container_resource_requests{" + labels + ",resource='cpu'}", minute -> 1);
        }
    }

    /** Each pod takes ten requests a second at the peak, and has a pool of ten connections. */
    private void service(String name, double busy) {
        containers(name, busy);
        for (String pod : PODS) {
            String labels = "{namespace='n',container='server',job='%1$s',pod='%1$s%2$s',instance='%1$s%2$s:80'"
                    .formatted(name, pod);
            counter("http_request_duration_seconds_count" + labels + "}", minute -> 10 * load(minute));
            counter("http_request_duration_seconds_sum" + labels + "}", minute -> present(busy, minute));
            counter("hikaricp_connections_usage_seconds_sum" + labels + ",pool='main'}", minute -> 0.01 * load(minute));
            gauge("hikaricp_connections_max" + labels + ",pool='main'}", minute -> 10);
        }
    }

    private static double present(double busy, int minute) {
        return busy * load(minute) / (1 - busy * load(minute));
    }

    private void autoscaler(String name, int most, int target) {
        String labels = "{namespace='n',horizontalpodautoscaler='" + name + "-hpa'";
        gauge("kube_horizontalpodautoscaler_info" + labels + ",scaletargetref_name='" + name + "'}", minute -> 1);
        gauge("kube_horizontalpodautoscaler_spec_max_replicas" + labels + "}", minute -> most);
        gauge(
                "kube_horizontalpodautoscaler_spec_target_metric" + labels
                        + ",metric_name='cpu',metric_target_type='utilization'}",
                minute -> target);
    }

    private Invocation analyze(String format) throws IOException {
        return Invocation.of("analyze", Files.writeString(folder.resolve("history.prom"), lines), format);
    }

    @Test
    void lossesSpareCoresAndTheCpuTargetFollowFromThePlacementAndTheRequests() throws IOException {
        service("api", 0.4);
        autoscaler("api", 8, 90);
        for (int node = 1; node <= 3; node++) {
            gauge(
                    "kube_node_labels{node='node" + node + "',label_topology_kubernetes_io_zone='"
                            + (node < 3 ? "a" : "b") + "'}",
                    minute -> 1);
        }

        JsonNode api = analyze("--json").json().at("/systems/api.n");

        assertThat(api.at("/busyHour/loadFactor/value").asDouble()).isCloseTo(5, withinPercentage(3));
        assertThat(api.at("/scaling/withoutOneNode").asDouble()).isCloseTo(2.5, withinPercentage(3));
        assertThat(api.at("/scaling/withoutOneZone").asDouble()).isCloseTo(1.25, withinPercentage(3));
        assertThat(api.at("/scaling/spareCores").asDouble()).isBetween(1.4, 2.0);
        // One server triples its response time at two thirds busy.
        assertThat(api.at("/scaling/highestCpuTarget").asDouble()).isBetween(0.45, 0.67 / 1.1);
        assertThat(api.get("scalingNotes").toString()).contains("CPU target of 90% is too high");
    }

    @Test
    void aSharedDatabaseIsLoadedByAllItsClientsAndLimitsEachOfThem() throws IOException {
        service("api", 0.2);
        service("cart", 0.25);
        autoscaler("api", 20, 50);
        String database = "{namespace='n',pod='postgres-0',container=";
        counter("container_cpu_usage_seconds_total" + database + "'postgres'}", minute -> 1.2 * load(minute));
        gauge("kube_pod_container_resource_limits" + database + "'postgres',resource='cpu'}", minute -> 2);
        gauge("pg_stat_database_numbackends" + database + "'metrics',job='postgres'}", minute -> 80);
        gauge("pg_settings_max_connections" + database + "'metrics',job='postgres'}", minute -> 175);

        JsonNode systems = analyze("--json").json().get("systems");

        assertThat(systems.at("/postgres.n/workloads").findValuesAsText("name")).containsExactly("api", "cart");
        assertThat(systems.at("/api.n/scaling/replicasExceedingConnections").asInt())
                .isEqualTo(14);
        assertThat(systems.at("/cart.n/sharedLimits/0/loadFactor/value").asDouble())
                .isCloseTo(1 / 0.6, withinPercentage(3));
        assertThat(analyze("--csv").out().lines().filter(line -> line.startsWith("api.n")))
                .singleElement()
                .asString()
                .contains(",postgres-cpu,", "At 14 replicas the pools exceed the database's connections.");
    }

    @ParameterizedTest
    @CsvSource({"true,1.5", "false,0"})
    void memoryIsALimitOnlyWhereItFollowsTheRequestsInProgress(boolean follows, double fillsAt) throws IOException {
        service("api", 0.4);
        for (String pod : PODS) {
            String labels = "{namespace='n',container='server',pod='api" + pod + "'";
            gauge(
                    "container_memory_working_set_bytes" + labels + "}",
                    minute -> 1e8 + 2e8 * (follows ? present(0.4, minute) : minute / 400.0));
            gauge("kube_pod_container_resource_limits" + labels + ",resource='memory'}", minute -> 4e8);
        }

        assertThat(analyze("--json")
                        .json()
                        .at("/systems/api.n/scaling/memoryFillsAt")
                        .asDouble())
                .isCloseTo(fillsAt, within(0.1));
    }

    @Test
    void aConsumerIsLimitedByItsPartitionsAndSaysHowLongItsLagTakesToDrain() throws IOException {
        containers("billing", 0.5);
        autoscaler("billing", 20, 50);
        gauge("kafka_topic_partitions{namespace='kafka',topic='orders'}", minute -> 6);
        for (int partition = 0; partition < 6; partition++) {
            String labels = "{namespace='kafka',topic='orders',partition='" + partition + "'";
            counter("kafka_topic_partition_current_offset" + labels + "}", minute -> 10 * load(minute));
            counter(
                    "kafka_consumergroup_current_offset" + labels + ",consumergroup='billing.group'}",
                    minute -> 10 * load(minute));
            gauge("kafka_consumergroup_lag" + labels + ",consumergroup='billing.group'}", minute -> 1000);
        }

        JsonNode billing = analyze("--json").json().at("/systems/billing.n");

        assertThat(billing.at("/replicas/max").asInt()).isEqualTo(6);
        assertThat(billing.at("/capacity/atMaxReplicas/throughput/value").asDouble())
                .isCloseTo(180, withinPercentage(3));
        assertThat(billing.at("/scaling/consumer/drainSeconds/value").asDouble())
                .isCloseTo(6000 / (120 - 60 * load(MINUTES)), withinPercentage(5));
    }
}
