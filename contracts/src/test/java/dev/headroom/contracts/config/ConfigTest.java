package dev.headroom.contracts.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.headroom.queueing.document.BadInputException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ConfigTest {
    static final String WHOLE = """
            version: 1
            systems:
              shop:
                window: 1500ms
                lateness: 2m
                shards: 3
                replicaLabels: [replica]
                workloads:
                  "{uri}":
                    completions: requests_count{job="web"}
                    timeSpent: {series: latency ms, scale: 0.001}
                    users: 12
                    thinkTime: 300ms
                    objective: {p95: 300ms}
                  /pay: {objective: {p99: 1s}}
                resources:
                  cpu:
                    busy: [user_total, system_total]
                    servers: 600m
                    serversAssumed: true
                    usage: {workload: "{uri}", busy: accounted_total}
                  pods: {inUse: cores, servers: {series: quota, over: period}}
                  link: {bytes: sent_total, bandwidth: 1.25e8, covers: [cpu]}
                  pool: {kind: pool, busy: held_total, size: {series: up, combine: count}, covers: [cpu]}
                services:
                  "{server}": {caller: "{client}", calls: calls_total, processor: "{server}-cpu", threads: 20}
            """;

    @Test
    void whatIsWrittenReadsBackTheSame() {
        Config config = Config.parse("headroom.yaml", WHOLE);

        assertThat(Config.parse("again", config.toYaml())).isEqualTo(config);
        SystemConfig shop = config.systems().get("shop");
        assertThat(shop.window()).isEqualTo(Duration.ofMillis(1500));
        assertThat(shop.parts().get(0).signals().get(SignalRole.THINK_TIME).scale())
                .isEqualTo(0.3);
        assertThat(shop.parts().get(2).signals().get(SignalRole.SERVERS).scale())
                .isEqualTo(0.6);
    }

    @Test
    void allProblemsComeAtOnceWithTheirLines() {
        BadInputException failure =
                catchThrowableOfType(BadInputException.class, () -> Config.parse("headroom.yaml", """
                version: 1
                systems:
                  shop:
                    window: soon
                    workloads:
                      a: {completions: x, throughput: y}
                      b: {completions: 'x{job=web}'}
                      c: {completions: 'x{job="web"}[5m]', thinkTime: 1}
                    resources:
                      web-cpu: {bussy: x}
                      pool: {kind: pool, busy: x, covers: [web-cpo]}
                      link: {bytes: x}
                """));

        assertThat(failure.problems())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("headroom.yaml:4: systems.shop.window must be a duration"),
                        line -> assertThat(line).contains(":6:", "has completions and throughput"),
                        line -> assertThat(line)
                                .contains(":7:", "a value in straight quotes is expected at character 7"),
                        line -> assertThat(line).contains(":8:", "Give the raw series"),
                        line -> assertThat(line).contains(":8:", "thinkTime needs users"),
                        line -> assertThat(line).contains(":10:", "bussy is not a setting. Did you mean \"busy\"?"),
                        line -> assertThat(line).contains(":10:", "needs busy or idle"),
                        line -> assertThat(line).contains(":11:", "Did you mean \"web-cpu\"?"),
                        line -> assertThat(line).contains(":12:", "bytes needs bandwidth"));
    }

    @Test
    void aSettingLeftEmptyDoesNotQuietlyTakeItsDefault() {
        assertThatThrownBy(() -> Config.parse("headroom.yaml", WHOLE.replace("600m", "")))
                .hasMessageEndingWith("cpu.servers has no value.");
    }

    @Test
    void anEmptyFileSaysHowToStart() {
        assertThatThrownBy(() -> Config.parse("headroom.yaml", "")).hasMessageContaining("headroom discover");
    }
}
