package dev.headroom.ingest.window;

import static dev.headroom.ingest.window.SampleSequence.sample;
import static dev.headroom.ingest.window.SampleSequence.throughputs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
import dev.headroom.ingest.window.closing.DropReason;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.ingest.window.series.WindowTiming;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventTimeTest {
    private static final Config SHOP = SampleSequence.config(SampleSequence.SHOP);

    /** Restarts, churn, a gap, repeats, reordering and a wild time. */
    static List<Sample> messy(long seed) {
        Random random = new Random(seed);
        List<Sample> samples = new SampleSequence()
                .pod("x", 0, 300, -500)
                .pod("x", 315, 600, 300)
                .pod("y", 100, 450, 90)
                .pod("z", 900, 1500, 890)
                .samples();
        for (int i = 0; i < 60; i++) {
            int at = random.nextInt(samples.size() - 8);
            Collections.swap(samples, at, at + random.nextInt(8));
            samples.add(at + random.nextInt(8), samples.get(at));
        }
        samples.add(random.nextInt(samples.size()), sample("cpu_seconds_total{pod='x'}", 1e7, 1));
        return samples;
    }

    @Test
    void neitherTheCutOfBatchesNorARestartChangesTheWindows() {
        for (long seed = 0; seed < 10; seed++) {
            List<Sample> samples = messy(seed);
            Random random = new Random(seed);
            LiveWindowing live = new LiveWindowing(SHOP);
            for (int at = 0, next; at < samples.size(); at = next) {
                next = Math.min(samples.size(), at + 1 + random.nextInt(20));
                live.send(samples.subList(at, next));
            }

            assertThat(live.end().windows).hasSizeGreaterThan(20).isEqualTo(SampleSequence.replay(SHOP, samples));
        }
    }

    @Test
    void aSeriesThatWasForgottenCountsAgainWhenItReturnsInItsOldPlace() {
        SampleSequence samples = SampleSequence.steady(0, 9000)
                .every15("requests_count{uri='b'}", 0, 300, t -> 5.0 * t)
                .every15("requests_count{uri='b'}", 8400, 9000, t -> 5.0 * t);

        assertThat(SampleSequence.throughputs(samples.windows(), "b"))
                .startsWith(5.0)
                .containsNull()
                .endsWith(5.0);
    }

    @Test
    void repeatedAndReorderedSamplesGiveTheWindowsOfCleanOnes() {
        List<Sample> clean = new SampleSequence()
                .every15("requests_count{uri='a'}", 0, 900, t -> t * t)
                .pod("p", 0, 900, 0)
                .samples();
        List<Sample> shuffled = new ArrayList<>();
        for (int at = 0; at < clean.size(); at += 8) {
            List<Sample> stretch = new ArrayList<>(clean.subList(at, Math.min(clean.size(), at + 8)));
            stretch.addAll(stretch.subList(0, 3));
            Collections.shuffle(stretch, new Random(at));
            shuffled.addAll(stretch);
        }

        assertThat(SampleSequence.replay(SHOP, shuffled)).isEqualTo(SampleSequence.replay(SHOP, clean));
    }

    @Test
    void aWindowClosesWithTheFirstScrapeOfEverySeriesAfterItsEnd() {
        LiveWindowing live = new LiveWindowing(SampleSequence.config(SampleSequence.SHOP.replace("1m", "2s")));
        for (int second = 0; second <= 10; second++) {
            live.send(List.of(
                    sample("requests_count{uri='a'}", second + 0.3, second),
                    sample("requests_sum{uri='a'}", second + 0.3, second)));
            if (second == 10) {
                assertThat(live.windows.get(live.windows.size() - 1).end()).isEqualTo(SampleSequence.at(8));
            }
            live.send(List.of(sample("cpu_seconds_total", second + 0.4, second)));
        }

        assertThat(live.windows.get(live.windows.size() - 1).end()).isEqualTo(SampleSequence.at(10));
    }

    @Test
    void oneWildTimestampClosesNothingWhereverItComes() {
        for (double wild : new double[] {1e8, 400, -1.7e9}) {
            for (int at : new int[] {0, 4, 30}) {
                List<Sample> samples = SampleSequence.steady(0, 600).samples();
                for (String series : List.of("requests_count{uri='a'}", "requests_sum{uri='a'}", "cpu_seconds_total")) {
                    samples.add(at, sample(series, wild, 3));
                }

                LiveWindowing live = new LiveWindowing(SHOP).send(samples).end();

                assertThat(throughputs(live.windows, "a"))
                        .as("%s at %s", wild, at)
                        .hasSize(10)
                        .containsOnly(10.0);
                assertThat(live.dropped.values()).containsExactly(3);
            }
        }
    }

    @Test
    void aTargetWhoseClockRunsAheadDoesNotDragTheSystemAlong() {
        List<Sample> samples = new ArrayList<>();
        for (int second = 0; second <= 600; second += 15) {
            samples.addAll(SampleSequence.steady(second, second).samples());
            if (second > 60) {
                samples.add(sample("cpu_seconds_total{pod='fast'}", second + 86_400, second));
            }
        }

        LiveWindowing live = new LiveWindowing(SHOP).send(samples).end();

        assertThat(throughputs(live.windows, "a")).hasSize(10).containsOnly(10.0);
        assertThat(live.dropped).containsOnlyKeys(DropReason.AHEAD);
    }

    @Test
    void windowsLearnToWaitForATargetThatLags() {
        List<Sample> samples = new ArrayList<>();
        for (int second = 0; second <= 1800; second += 15) {
            samples.add(sample("requests_count{uri='a'}", second, second));
            samples.add(sample("cpu_seconds_total", second - 240, 1000 + second));
        }

        List<Window> windows = new LiveWindowing(SHOP).send(samples).windows;

        assertThat(windows.subList(8, windows.size()))
                .isNotEmpty()
                .allSatisfy(window ->
                        assertThat(window.resources().get("cpu").utilization()).isEqualTo(0.5));
    }

    @Test
    void aLateSampleIsCountedAndChangesNothing() {
        LiveWindowing live = new LiveWindowing(SHOP)
                .send(SampleSequence.steady(0, 600).samples())
                .send(List.of(sample("requests_count{uri='a'}", 37, 1e9)));

        assertThat(live.dropped).containsExactly(Map.entry(DropReason.LATE, 1));
        assertThat(throughputs(live.send(SampleSequence.steady(615, 720).samples()).windows, "a"))
                .containsOnly(10.0);
    }

    @Test
    void oneSystemsTimeIsNotAnothers() {
        LiveWindowing live = new LiveWindowing(Config.parse("test", """
                systems:
                  old: {workloads: {all: {completions: old_total}}}
                  new: {workloads: {all: {completions: new_total}}}
                """));

        live.send(new SampleSequence()
                        .every15("new_total", 86_400, 86_700, t -> t)
                        .samples())
                .send(new SampleSequence().every15("old_total", 0, 300, t -> t).samples())
                .end();

        assertThat(live.dropped).isEmpty();
        assertThat(throughputs(live.windows, "all")).hasSize(10).containsOnly(1.0);
    }

    @Test
    void aLongGapGivesABoundedNumberOfWindows() {
        int later = 90 * 86_400;

        List<Double> rates = throughputs(
                SampleSequence.steady(0, 120).pod("", later, later + 120, 0).windows(), "a");

        assertThat(rates).hasSizeLessThan(40).startsWith(10.0, 10.0, null).endsWith(null, 10.0, 10.0);
    }

    @Test
    void silenceClosesWindowsAsGapsAndSamplesResume() {
        LiveWindowing live = new LiveWindowing(SHOP)
                .send(SampleSequence.steady(0, 180).samples())
                .heartbeats(180, 480);
        assertThat(throughputs(live.windows, "a")).containsExactly(10.0, 10.0, 10.0, null, null, null, null);

        live.send(SampleSequence.steady(480, 660).samples());
        assertThat(throughputs(live.windows, "a")).endsWith(null, 10.0, 10.0);
    }

    @Test
    void heartbeatsCloseNothingOfASourceThatLags() {
        LiveWindowing live = new LiveWindowing(SHOP);
        for (int second = 0; second <= 900; second += 15) {
            live.send(SampleSequence.steady(second, second).samples()).heartbeats(second + 400, second + 410);
        }

        assertThat(throughputs(live.windows, "a")).hasSize(14).containsOnly(10.0);
    }

    @Test
    void heartbeatsCloseNothingOfAStalledBackfill() {
        LiveWindowing live = new LiveWindowing(SHOP)
                .send(SampleSequence.steady(0, 180).samples())
                .heartbeats(86_400, 87_000);
        live.filter = SeriesFilter.of(SHOP);

        live.heartbeats(87_000, 87_600)
                .send(SampleSequence.steady(195, 600).samples())
                .end();

        assertThat(throughputs(live.windows, "a")).hasSize(10).containsOnly(10.0);
    }

    @Test
    void aSystemThatNeverHadASampleReportsWhatIsMissing() {
        LiveWindowing live = new LiveWindowing(SHOP)
                .send(List.of(sample("request_count", 0, 1)))
                .heartbeats(0, 200);

        assertThat(live.windows)
                .isNotEmpty()
                .allSatisfy(
                        window -> assertThat(window.missing().get(0).reason()).contains("Nearest: request_count"));
        assertThat(throughputs(live.send(SampleSequence.steady(210, 420).samples()).windows, "a"))
                .endsWith(10.0, 10.0);
    }

    @Test
    void aSampleWithNeitherAUsableValueNorAPossibleTimeCostsNoOtherSample() {
        List<Sample> clean = SampleSequence.steady(0, 300).samples();
        List<Sample> spoiled = new ArrayList<>(clean);
        spoiled.add(5, new Sample(clean.get(0).series(), -1, Double.NaN));
        spoiled.add(9, new Sample(clean.get(0).series(), Long.MAX_VALUE, Double.POSITIVE_INFINITY));

        assertThat(new LiveWindowing(SHOP).send(spoiled).end().windows).isEqualTo(SampleSequence.replay(SHOP, clean));
        assertThat(SeriesFilter.of(SHOP).admit(spoiled).refused()).isEqualTo(2);
    }

    @Test
    void aLiveSampleFromTheFutureIsRefusedByTheFilter() {
        SeriesFilter.Admitted admitted =
                SeriesFilter.of(SHOP).admit(List.of(sample("cpu_seconds_total", 3600, 1)), SampleSequence.at(0));

        assertThat(admitted.batches()).isEmpty();
        assertThat(admitted.rejections())
                .singleElement()
                .extracting(Rejection::reason)
                .asString()
                .contains("sender's clock");
    }

    @Test
    void theWindowFollowsTheSamplesWhereNoneIsConfigured() {
        assertThat(Stream.of(1000L, 5000L, 15_020L, 30_000L, 60_400L, 300_000L).map(WindowTiming::windowFor))
                .containsExactly(5000L, 20_000L, 60_000L, 60_000L, 60_000L, 300_000L);
    }

    @ParameterizedTest
    @CsvSource({"1", "3"})
    void everySampleThatIsDroppedIsCountedUnderItsCause(int shards) {
        String cpu = "cpu_seconds_total{pod=''}";
        List<Sample> samples = SampleSequence.steady(0, 600)
                .with(SampleSequence.sample(cpu, 200, Double.NaN))
                .with(SampleSequence.sample(cpu, 201, Double.POSITIVE_INFINITY))
                .with(SampleSequence.sample(cpu, 202, -1))
                .with(SampleSequence.sample(cpu, 300, 301))
                .with(SampleSequence.sample(cpu, 400, 389))
                .with(SampleSequence.sample("unselected", 400, Double.NaN))
                .samples();
        IntStream.range(0, 12).forEach(i -> samples.add(SampleSequence.sample(cpu, 1e10 + i, 1)));
        List<String> notes = new ArrayList<>();
        List<Window> windows = new ArrayList<>();
        WindowReplay replay = new WindowReplay(
                SeriesFilter.of(SampleSequence.config(SampleSequence.SHOP + "shards: " + shards)),
                windows::add,
                rejection -> {},
                notes::add);

        replay.accept(samples);
        replay.finish();

        assertThat(notes)
                .containsExactly(
                        "shop: 3 samples " + DropReason.INVALID.explanation() + ".",
                        "shop: 1 samples " + DropReason.REPEATED.explanation() + ".",
                        "shop: 1 samples " + DropReason.BACKWARD.explanation() + ".",
                        "12 samples " + DropReason.MISTIMED.explanation() + ".");
        assertThat(SampleSequence.each(
                        windows, window -> window.resources().get("cpu").utilization()))
                .hasSize(10)
                .containsOnly(0.5);
    }
}
