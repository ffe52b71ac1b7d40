package dev.headroom.ingest.window;

import static dev.headroom.ingest.window.SampleSequence.each;
import static dev.headroom.ingest.window.SampleSequence.sample;
import static dev.headroom.ingest.window.SampleSequence.throughputs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.ingest.Sample;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What counters and exporters do in the field. */
class RealMetricsTest {
    private static final String A = "requests_count{uri='a'}";

    private static SampleSequence requests() {
        return new SampleSequence().every15("requests_count", 0, 180, t -> t);
    }

    private static List<Double> utilizations(SampleSequence story, String resource) {
        return each(
                story.windows(SampleSequence.resource(resource)),
                window -> window.resources().get("r").utilization());
    }

    @Test
    void counterResetAddsOnlyTheNewCount() {
        List<Window> windows = new SampleSequence()
                .every15(A, 0, 240, t -> t <= 90 ? 5000 + 10 * t : 10 * (t - 90))
                .windows();

        assertThat(throughputs(windows, "a")).containsExactly(10.0, 10.0, 10.0, 10.0);
    }

    @Test
    void aDipOfOneIsNoReset() {
        List<Window> windows = new SampleSequence()
                .every15(A, 0, 180, t -> 1e6 + (t == 90 ? 749 : 10 * t))
                .windows();

        assertThat(throughputs(windows, "a")).containsExactly(10.0, 10.0, 10.0);
    }

    @Test
    void oneReadingOfZeroDoesNotAddTheWholeCountAgain() {
        List<Window> windows = new SampleSequence()
                .every15(A, 0, 180, t -> t == 90 ? 0 : 1e6 + 10 * t)
                .windows();

        assertThat(throughputs(windows, "a")).allMatch(rate -> rate <= 10);
    }

    @Test
    void aCounterThatStaysLowerIsFollowedAfterAGap() {
        List<Window> windows = new SampleSequence()
                .every15(A, 0, 300, t -> (t <= 120 ? 1e6 : 8e5) + 10 * t)
                .windows();

        assertThat(throughputs(windows, "a")).containsExactly(10.0, 10.0, null, 10.0, 10.0);
    }

    @Test
    void interleavedReplicasGiveTheRateOfOne() {
        SampleSequence story = new SampleSequence()
                .every15(A, 0, 600, t -> 50_000 + 0.31 * t)
                .every15(A, 7, 600, t -> 50_000 + 0.31 * (t - 12));

        assertThat(throughputs(story.windows(), "a"))
                .hasSize(10)
                .allSatisfy(rate -> assertThat(rate).isCloseTo(0.31, within(0.01)));
    }

    @Test
    void replicasWithTheirOwnLabelCountOnce() {
        SampleSequence story = new SampleSequence()
                .every15("requests_count{uri='a',prometheus_replica='0'}", 0, 180, t -> 10 * t)
                .every15("requests_count{uri='a',prometheus_replica='1'}", 4, 180, t -> 10 * t);

        assertThat(throughputs(story.windows(), "a")).containsExactly(10.0, 10.0, 10.0);
    }

    @Test
    void aReplacedPodLosesNoIncrements() {
        List<Window> windows = new SampleSequence()
                .pod("old", 0, 150, -9000)
                .pod("new", 165, 600, 150)
                .windows();

        assertThat(throughputs(windows, "a")).hasSize(10).containsOnly(10.0);
        assertThat(each(windows, window -> window.resources().get("cpu").utilization()))
                .containsOnly(0.5);
    }

    @Test
    void anOldSeriesThatIsNewlyScrapedBringsNoneOfItsPast() {
        List<Window> windows =
                SampleSequence.steady(0, 300).pod("found", 150, 300, -100_000).windows();

        assertThat(throughputs(windows, "a")).containsExactly(10.0, 10.0, null, 20.0, 20.0);
    }

    @Test
    void aRouteIsAbsentUntilItsFirstRequestWhichCounts() {
        List<Window> windows = SampleSequence.steady(0, 240)
                .every15("requests_count{uri='b'}", 150, 240, t -> 3)
                .windows();

        assertThat(windows.get(1).workloads()).containsOnlyKeys("a");
        assertThat(throughputs(windows, "b").subList(2, 4)).containsExactly(0.05, 0.0);
    }

    @Test
    void aRouteThatARestartTookAwayIsAbsentRatherThanAGap() {
        SampleSequence story = new SampleSequence()
                .every15(A, 0, 600, t -> t <= 120 ? 9000 + 10 * t : 10 * (t - 120))
                .every15("requests_count{uri='b'}", 0, 120, t -> t);

        assertThat(story.windows().subList(2, 10))
                .allSatisfy(window -> assertThat(window.workloads()).containsOnlyKeys("a"));
    }

    @Test
    void aGapStaysAGap() {
        List<Window> windows =
                SampleSequence.steady(0, 120).pod("", 300, 420, 0).windows();

        assertThat(throughputs(windows, "a")).containsExactly(10.0, 10.0, null, null, null, 10.0, 10.0);
        assertThat(windows.get(3).resources().get("cpu").utilization()).isNull();
        assertThat(windows.get(3).missing()).extracting(Window.Missing::name).contains("a", "cpu");
    }

    @Test
    void oneOfTwoPodsGoingUnscrapedIsAGapRatherThanHalfTheLoad() {
        SampleSequence story =
                new SampleSequence().pod("x", 0, 360, 0).pod("y", 0, 120, 0).pod("y", 240, 360, 0);

        assertThat(throughputs(story.windows(), "a")).containsExactly(20.0, 20.0, null, null, 20.0, 20.0);
    }

    @Test
    void aStaleMarkerEndsItsSeriesAlone() {
        SampleSequence story = new SampleSequence()
                .pod("x", 0, 300, 0)
                .pod("y", 0, 120, 0)
                .with(sample("requests_count{uri='a',pod='y'}", 135, Sample.STALE));

        assertThat(throughputs(story.windows(), "a")).containsExactly(20.0, 20.0, 10.0, 10.0, 10.0);
    }

    @Test
    void aNanIsBridged() {
        assertThat(throughputs(
                        new SampleSequence()
                                .every15(A, 0, 120, t -> t == 60 ? Double.NaN : 10 * t)
                                .windows(),
                        "a"))
                .containsExactly(10.0, 10.0);
    }

    @Test
    void cadvisorsPodRowsDoNotDoubleTheCpu() {
        SampleSequence story = requests();
        for (String container : List.of("", "POD", "app")) {
            story.every15(
                    "container_cpu_usage_seconds_total{pod='p',container='" + container + "'}", 0, 180, t -> 0.4 * t);
        }

        assertThat(utilizations(story, "{busy: container_cpu_usage_seconds_total}"))
                .containsOnly(0.4);
    }

    @Test
    void aTotalCountsWhereThereIsNothingElse() {
        SampleSequence alone = requests().every15("cpu_time_user{cpu='cpu-total'}", 0, 180, t -> 0.4 * t);
        assertThat(utilizations(alone, "{busy: cpu_time_user}")).containsOnly(0.4);

        SampleSequence beside = alone.every15("cpu_time_user{cpu='cpu0'}", 0, 180, t -> 0.4 * t);
        assertThat(utilizations(beside, "{busy: cpu_time_user}")).containsOnly(0.4);
    }

    @Test
    void istioCountsEachRequestOnce() {
        SampleSequence story = new SampleSequence()
                .every15("istio_requests_total{reporter='source'}", 0, 120, t -> t)
                .every15("istio_requests_total{reporter='destination'}", 0, 120, t -> t);

        assertThat(throughputs(
                        story.windows(SampleSequence.config("workloads: {all: {completions: istio_requests_total}}")),
                        "all"))
                .containsOnly(1.0);
    }

    @Test
    void aPodIsMeasuredAgainstItsQuotaThoughItsOldContainerLingers() {
        SampleSequence story = requests()
                .every15("cpu_total", 0, 180, t -> 0.5 * t)
                .every15("container_spec_cpu_period{pod='p',container='c'}", 0, 180, t -> 1e5);
        for (String id : List.of("old", "new")) {
            story.every15("container_spec_cpu_quota{pod='p',container='c',id='" + id + "'}", 0, 180, t -> 5e4);
        }

        assertThat(
                        utilizations(
                                story,
                                "{busy: cpu_total, servers: {series: container_spec_cpu_quota, over: container_spec_cpu_period}}"))
                .containsOnly(1.0);
    }

    @Test
    void jitteredTimestampsAddNoNoise() {
        SampleSequence story = requests();
        Random random = new Random(3);
        for (double second = -10; second < 200; second += 10 + 8 * random.nextDouble()) {
            story.with(sample("cpu_total", second, 100 + 0.6 * second));
        }

        assertThat(utilizations(story, "{busy: cpu_total}")).containsOnly(0.6);
    }

    @Test
    void aGaugeOfMinusOneIsNoMeasurement() {
        assertThat(utilizations(requests().every15("threads_busy", 0, 180, t -> -1), "{inUse: threads_busy}"))
                .containsOnlyNulls();
    }

    @Test
    void deltasAreNotReadAsACounter() {
        SampleSequence story = new SampleSequence();
        for (int second = 15; second <= 180; second += 15) {
            Sample gained = sample(A, second, 150);
            story.with(new Sample(
                    gained.series(), gained.millis(), 150, second % 2 == 0 ? 15_000 : Sample.SINCE_PREVIOUS));
        }

        assertThat(throughputs(story.windows(), "a")).containsExactly(10.0, 10.0, 10.0);
    }

    @Test
    void aBoundThatChangesItsSpellingIsOneBucket() {
        SampleSequence story = requests()
                .every15("b{le='1'}", 0, 90, t -> 100 + 0.5 * t)
                .every15("b{le='1.0'}", 105, 180, t -> 100 + 0.5 * t)
                .every15("b{le='+Inf'}", 0, 180, t -> 100 + t);

        assertThat(story.windows(SampleSequence.config("workloads: {all: {completions: requests_count, buckets: b}}")))
                .hasSize(3)
                .allSatisfy(window -> assertThat(window.workloads().get("all").buckets())
                        .containsExactly(new WorkloadReading.Bucket(1, 0.5)));
    }
}
