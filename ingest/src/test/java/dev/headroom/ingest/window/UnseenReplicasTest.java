package dev.headroom.ingest.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three replicas share 30 requests/s. From the tenth minute to the thirtieth, the third cannot be scraped. */
class UnseenReplicasTest {
    private static final int FROM = 600;
    private static final int UNTIL = 1800;
    private static final String SHOP = """
    window: 1m
    workloads:
      all: {completions: requests_count, timeSpent: requests_sum}
    resources:
      cpu: {busy: cpu_seconds_total, servers: cores, replica: "{pod}", replicaCompletions: requests_count, up: up}
      pool: {kind: pool, busy: pool_seconds_total, size: pool_size}
      disk: {busy: disk_seconds_total}
    """;

    private enum Fate {
        UNSEEN,
        DOWN,
        /** Its CPU time comes from the kubelet, and nothing says whether it is up. */
        UNSEEN_BUT_FOR_ITS_CONTAINER
    }

    private static List<Window> windows(Fate fate, boolean markedStale, int shards) {
        SampleSequence story = new SampleSequence().every15("disk_seconds_total", 0, 2400, t -> 0.3 * t);
        for (String pod : List.of("a", "b", "c")) {
            for (int t = 0; t <= 2400; t += 15) {
                boolean missed = pod.equals("c") && t > FROM && t <= UNTIL;
                double outage = fate == Fate.DOWN ? Math.max(0, Math.min(t, UNTIL) - FROM) : 0;
                double work = t + (pod.equals("c") ? -outage : outage / 2);
                Map<String, Double> own = new TreeMap<>(Map.of(
                        "requests_count",
                        10 * work,
                        "requests_sum",
                        work,
                        "pool_seconds_total",
                        work,
                        "pool_size",
                        5.0));
                Map<String, Double> always = new TreeMap<>();
                (fate == Fate.UNSEEN_BUT_FOR_ITS_CONTAINER ? always : own)
                        .putAll(Map.of("cpu_seconds_total", 0.5 * work, "cores", 2.0));
                if (fate != Fate.UNSEEN_BUT_FOR_ITS_CONTAINER) {
                    always.put("up", missed ? 0.0 : 1.0);
                }
                if (missed && markedStale && t == FROM + 15) {
                    own.replaceAll((name, value) -> Double.longBitsToDouble(0x7ff0000000000002L));
                } else if (missed) {
                    own.clear();
                }
                always.putAll(own);
                for (Map.Entry<String, Double> series : always.entrySet()) {
                    story.with(SampleSequence.sample(series.getKey() + "{pod='" + pod + "'}", t, series.getValue()));
                }
            }
        }
        LiveWindowing live = new LiveWindowing(SampleSequence.config(SHOP + "shards: " + shards));
        story.samples().stream()
                .collect(Collectors.groupingBy(Sample::millis, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(live::send);
        return live.end().windows;
    }

    @ParameterizedTest
    @CsvSource({
        "UNSEEN,false,1",
        "UNSEEN,true,1",
        "UNSEEN,true,3",
        "UNSEEN_BUT_FOR_ITS_CONTAINER,true,1",
        "UNSEEN_BUT_FOR_ITS_CONTAINER,false,1"
    })
    void aReplicaThatWorksUnseenStillCountsAndIsNamed(Fate fate, boolean markedStale, int shards) {
        List<Window> windows = windows(fate, markedStale, shards);

        assertThat(windows.subList(13, 29)).allSatisfy(window -> {
            assertLoad(window, 3);
            assertThat(window.missing()).singleElement().asString().contains("c cannot be scraped");
        });
        assertLoad(windows.get(35), 3);
        assertThat(windows.get(35).missing()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void aReplicaWhoseWorkTheOthersTookIsDown(boolean markedStale) {
        assertThat(windows(Fate.DOWN, markedStale, 1).subList(13, 29)).allSatisfy(window -> {
            assertLoad(window, 2);
            assertThat(window.missing()).isEmpty();
        });
    }

    private static void assertLoad(Window window, int replicas) {
        Offset<Double> rounding = Offset.offset(1e-9);
        assertThat(window.workloads().get("all").throughput()).isCloseTo(30, rounding);
        assertThat(window.workloads().get("all").responseTime()).isCloseTo(0.1, rounding);
        assertThat(window.resources().get("cpu").servers()).isCloseTo(2.0 * replicas, rounding);
        assertThat(window.resources().get("cpu").replicas()).hasSize(replicas);
        assertThat(window.resources().get("cpu").demand()).isCloseTo(0.05, rounding);
        assertThat(window.resources().get("pool").servers()).isCloseTo(5.0 * replicas, rounding);
        assertThat(window.resources().get("pool").demand()).isCloseTo(0.1, rounding);
        assertThat(window.resources().get("disk").demand()).isCloseTo(0.01, rounding);
    }
}
