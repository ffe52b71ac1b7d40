package dev.headroom.ingest.window;

import static dev.headroom.ingest.window.SampleSequence.sample;
import static dev.headroom.ingest.window.SampleSequence.throughputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.ingest.IngestLimits;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.ingest.window.batch.SamplesRecord;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.queueing.document.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Shards, limits, changes of config, and the stored formats. */
class ScaleTest {
    private static final Config SHOP = SampleSequence.config(SampleSequence.SHOP);
    private static final Config SHARDED = SampleSequence.config(SampleSequence.SHOP + "shards: 4\n");

    private static List<Sample> pods(int count) {
        SampleSequence story = new SampleSequence();
        IntStream.range(0, count).forEach(pod -> story.pod("p" + pod, pod % 15, 620, -pod));
        return story.samples();
    }

    @Test
    void shardsGiveTheWindowsOfOneEvenWhereSomeAreEmpty() {
        for (int pods : new int[] {1, 30}) {
            List<Window> sharded = new LiveWindowing(SHARDED).send(pods(pods)).end().windows;

            assertThat(sharded)
                    .hasSize(10)
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-9, Double.class)
                    .isEqualTo(SampleSequence.replay(SHOP, pods(pods)));
        }
    }

    @Test
    void theOrderInWhichShardsAreReadDoesNotMatter() {
        List<SamplesRecord> batches =
                new ArrayList<>(SeriesFilter.of(SHARDED).admit(pods(30)).batches());
        LiveWindowing forwards = new LiveWindowing(SHARDED);
        LiveWindowing backwards = new LiveWindowing(SHARDED);

        batches.forEach(forwards::deliver);
        Collections.reverse(batches);
        batches.forEach(backwards::deliver);

        assertThat(batches)
                .extracting(SamplesRecord::key)
                .containsExactlyInAnyOrder("shop#0", "shop#1", "shop#2", "shop#3");
        assertThat(backwards.windows).isNotEmpty().isEqualTo(forwards.windows);
    }

    @Test
    void aChangedConfigKeepsTheSeriesThatStillApply() {
        LiveWindowing live =
                new LiveWindowing(SHOP).send(SampleSequence.steady(0, 150).samples());
        live.filter = SeriesFilter.of(SampleSequence.config(
                SampleSequence.SHOP.replace("servers: 2", "servers: 4") + "  disk: {busy: io_total}\n"));

        live.send(SampleSequence.steady(165, 300)
                        .every15("io_total", 165, 300, t -> t)
                        .samples())
                .end();

        assertThat(throughputs(live.windows, "a")).hasSize(5).containsOnly(10.0);
        assertThat(SampleSequence.each(
                        live.windows, window -> window.resources().get("cpu").utilization()))
                .containsExactly(0.5, 0.5, 0.25, 0.25, 0.25);
        assertThat(live.windows.get(3).resources().get("disk").utilization()).isEqualTo(1);
    }

    @Test
    void aRestartedDoorThatHasDiscoveredLessLosesNoResource() {
        SampleSequence story = new SampleSequence()
                .every15("http_server_requests_seconds_count{job='web',uri='a'}", 0, 300, t -> t)
                .every15("process_cpu_seconds_total{job='db'}", 0, 300, t -> 0.5 * t);
        LiveWindowing live = new LiveWindowing(SHOP);
        for (Sample sample : story.samples()) {
            if (sample.millis() % 150_000 == SampleSequence.START % 150_000
                    && sample.series().label("job").equals("web")) {
                live.filter = SeriesFilter.discovering(new Discovery(List.of(), null, null));
            }
            live.send(List.of(sample));
        }

        assertThat(SampleSequence.each(
                        live.windows, window -> window.resources().get("db-cpu").utilization()))
                .containsExactly(0.5, 0.5, 0.5, 0.5);
    }

    @Test
    void windowsOfAChangedLengthNeverOverlapTheOldOnes() {
        LiveWindowing live =
                new LiveWindowing(SHOP).send(SampleSequence.steady(0, 200).samples());
        live.filter = SeriesFilter.of(SampleSequence.config(SampleSequence.SHOP.replace("1m", "2m")));

        live.send(SampleSequence.steady(210, 480).samples()).end();

        assertThat(live.windows)
                .extracting(Window::start)
                .containsExactly(
                        SampleSequence.at(0),
                        SampleSequence.at(60),
                        SampleSequence.at(120),
                        SampleSequence.at(240),
                        SampleSequence.at(360));
        assertThat(throughputs(live.windows, "a")).containsOnly(10.0);
    }

    @Test
    void workloadsBeyondTheLimitAreCountedTogether() {
        SampleSequence story = new SampleSequence();
        IntStream.range(0, IngestLimits.NAMES_PER_SECTION + 50)
                .forEach(uri -> story.every15("requests_count{uri='" + uri + "'}", 0, 60, t -> t));

        Map<String, WorkloadReading> workloads = story.windows().get(0).workloads();

        assertThat(workloads).hasSize(IngestLimits.NAMES_PER_SECTION + 1);
        assertThat(workloads.get("other").throughput()).isEqualTo(50);
    }

    @Test
    void seriesBeyondTheLimitAreCountedAndMakeTheirSumUnknown() {
        List<Sample> samples = SampleSequence.steady(0, 120).samples();
        IntStream.range(0, IngestLimits.SERIES_PER_SHARD)
                .forEach(pod -> samples.add(sample("cpu_seconds_total{pod='" + pod + "'}", 120, 0)));
        samples.addAll(SampleSequence.steady(135, 180).samples());
        LiveWindowing live = new LiveWindowing(SHOP);

        List<SamplesRecord> batches = live.filter.admit(samples).batches();
        batches.forEach(live::deliver);

        assertThat(batches).hasSizeGreaterThan(1).allMatch(batch -> batch.bytes().length < 300_000);
        assertThat(live.end().dropped).containsExactly(Map.entry(DropReason.LIMIT, 3));
        assertThat(live.windows.get(1).resources().get("cpu").utilization()).isNull();
        assertThat(live.windows.get(1).missing())
                .singleElement()
                .extracting(Window.Missing::reason)
                .asString()
                .contains("limit", "shards");
    }

    @Test
    void stateStaysFlatWhilePodsComeAndGo() {
        LiveWindowing live = new LiveWindowing(SHOP);
        List<Integer> sizes = new ArrayList<>();
        for (int pod = 0; pod < 200; pod++) {
            live.send(new SampleSequence()
                    .pod("p" + pod, 600 * pod + 15, 600 * pod + 600, 600 * pod)
                    .samples());
            sizes.add(live.snapshots.get("shop").length);
        }

        assertThat(sizes.get(199)).isLessThan(2000).isCloseTo(sizes.get(20), within(50));
    }

    @Test
    void unwantedSeriesStopAtTheFilter() {
        SeriesFilter.Admitted admitted = SeriesFilter.of(SHOP).admit(List.of(sample("jvm_threads", 0, 1)));

        assertThat(admitted.batches()).isEmpty();
        assertThat(admitted.selected()).isZero();
    }

    @Test
    void aDamagedBatchIsBadInputAndNeverACrash() {
        byte[] good = SeriesFilter.of(SHOP)
                .admit(SampleSequence.steady(0, 300).samples())
                .batches()
                .get(0)
                .bytes();
        Random random = new Random(5);
        int refused = 0;
        for (int i = 0; i < 1500; i++) {
            byte[] bad = Arrays.copyOf(good, i % 3 == 0 ? 1 + random.nextInt(good.length) : good.length);
            bad[random.nextInt(bad.length)] = (byte) random.nextInt();
            try {
                WindowingStage.resume("shop", null).accept(bad);
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
