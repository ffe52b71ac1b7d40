package dev.headroom.ingest.window;

import static dev.headroom.ingest.window.Story.sample;
import static dev.headroom.ingest.window.Story.throughputs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Rejection;
import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.window.Window;
import dev.headroom.ingest.Sample;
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
    private static final Config SHOP = Story.config(Story.SHOP);

    /** Restarts, churn, a gap, repeats, reordering and a wild time. */
    static List<Sample> messy(long seed) {
        Random random = new Random(seed);
        List<Sample> samples = new Story()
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
            Live live = new Live(SHOP);
            for (int at = 0, next; at < samples.size(); at = next) {
                next = Math.min(samples.size(), at + 1 + random.nextInt(20));
                live.send(samples.subList(at, next));
            }

            assertThat(live.end().windows).hasSizeGreaterThan(20).isEqualTo(Story.replay(SHOP, samples));
        }
    }

    @Test
    void repeatedAndReorderedSamplesGiveTheWindowsOfCleanOnes() {
        List<Sample> clean = new Story()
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

        assertThat(Story.replay(SHOP, shuffled)).isEqualTo(Story.replay(SHOP, clean));
    }

    @Test
    void aWindowClosesWithTheFirstScrapeOfEverySeriesAfterItsEnd() {
        Live live = new Live(Story.config(Story.SHOP.replace("1m", "2s")));
        for (int second = 0; second <= 10; second++) {
            live.send(List.of(
                    sample("requests_count{uri='a'}", second + 0.3, second),
                    sample("requests_sum{uri='a'}", second + 0.3, second)));
            if (second == 10) {
                assertThat(live.windows.get(live.windows.size() - 1).end()).isEqualTo(Story.at(8));
            }
            live.send(List.of(sample("cpu_seconds_total", second + 0.4, second)));
        }

        assertThat(live.windows.get(live.windows.size() - 1).end()).isEqualTo(Story.at(10));
    }

    @Test
    void oneWildTimestampClosesNothingWhereverItComes() {
        for (double wild : new double[] {1e8, 400, -1.7e9}) {
            for (int at : new int[] {0, 4, 30}) {
                List<Sample> samples = Story.steady(0, 600).samples();
                for (String series : List.of("requests_count{uri='a'}", "requests_sum{uri='a'}", "cpu_seconds_total")) {
                    samples.add(at, sample(series, wild, 3));
                }

                Live live = new Live(SHOP).send(samples).end();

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
            samples.addAll(Story.steady(second, second).samples());
            if (second > 60) {
                samples.add(sample("cpu_seconds_total{pod='fast'}", second + 86_400, second));
            }
        }

        Live live = new Live(SHOP).send(samples).end();

        assertThat(throughputs(live.windows, "a")).hasSize(10).containsOnly(10.0);
        assertThat(live.dropped).containsOnlyKeys(Outcome.Cause.AHEAD);
    }

    @Test
    void windowsLearnToWaitForATargetThatLags() {
        List<Sample> samples = new ArrayList<>();
        for (int second = 0; second <= 1800; second += 15) {
            samples.add(sample("requests_count{uri='a'}", second, second));
            samples.add(sample("cpu_seconds_total", second - 240, 1000 + second));
        }

        List<Window> windows = new Live(SHOP).send(samples).windows;

        assertThat(windows.subList(8, windows.size()))
                .isNotEmpty()
                .allSatisfy(window ->
                        assertThat(window.resources().get("cpu").utilization()).isEqualTo(0.5));
    }

    @Test
    void aLateSampleIsCountedAndChangesNothing() {
        Live live = new Live(SHOP)
                .send(Story.steady(0, 600).samples())
                .send(List.of(sample("requests_count{uri='a'}", 37, 1e9)));

        assertThat(live.dropped).containsExactly(Map.entry(Outcome.Cause.LATE, 1));
        assertThat(throughputs(live.send(Story.steady(615, 720).samples()).windows, "a"))
                .containsOnly(10.0);
    }

    @Test
    void oneSystemsTimeIsNotAnothers() {
        Live live = new Live(Config.parse("test", """
                systems:
                  old: {workloads: {all: {completions: old_total}}}
                  new: {workloads: {all: {completions: new_total}}}
                """));

        live.send(new Story().every15("new_total", 86_400, 86_700, t -> t).samples())
                .send(new Story().every15("old_total", 0, 300, t -> t).samples())
                .end();

        assertThat(live.dropped).isEmpty();
        assertThat(throughputs(live.windows, "all")).hasSize(10).containsOnly(1.0);
    }

    @Test
    void aLongGapGivesABoundedNumberOfWindows() {
        int later = 90 * 86_400;

        List<Double> rates =
                throughputs(Story.steady(0, 120).pod("", later, later + 120, 0).windows(), "a");

        assertThat(rates).hasSizeLessThan(40).startsWith(10.0, 10.0, null).endsWith(null, 10.0, 10.0);
    }

    @Test
    void silenceClosesWindowsAsGapsAndSamplesResume() {
        Live live = new Live(SHOP).send(Story.steady(0, 180).samples()).heartbeats(180, 480);
        assertThat(throughputs(live.windows, "a")).containsExactly(10.0, 10.0, 10.0, null, null, null, null);

        live.send(Story.steady(480, 660).samples());
        assertThat(throughputs(live.windows, "a")).endsWith(null, 10.0, 10.0);
    }

    @Test
    void heartbeatsCloseNothingOfASourceThatLags() {
        Live live = new Live(SHOP);
        for (int second = 0; second <= 900; second += 15) {
            live.send(Story.steady(second, second).samples()).heartbeats(second + 400, second + 410);
        }

        assertThat(throughputs(live.windows, "a")).hasSize(14).containsOnly(10.0);
    }

    @Test
    void heartbeatsCloseNothingOfAStalledBackfill() {
        Live live = new Live(SHOP).send(Story.steady(0, 180).samples()).heartbeats(86_400, 87_000);
        live.door = Door.of(SHOP);

        live.heartbeats(87_000, 87_600).send(Story.steady(195, 600).samples()).end();

        assertThat(throughputs(live.windows, "a")).hasSize(10).containsOnly(10.0);
    }

    @Test
    void aSystemThatNeverHadASampleReportsWhatIsMissing() {
        Live live = new Live(SHOP).send(List.of(sample("request_count", 0, 1))).heartbeats(0, 200);

        assertThat(live.windows)
                .isNotEmpty()
                .allSatisfy(
                        window -> assertThat(window.missing().get(0).reason()).contains("Nearest: request_count"));
        assertThat(throughputs(live.send(Story.steady(210, 420).samples()).windows, "a"))
                .endsWith(10.0, 10.0);
    }

    @Test
    void aLiveSampleFromTheFutureIsRefusedAtTheDoor() {
        Door.Admitted admitted = Door.of(SHOP).admit(List.of(sample("cpu_seconds_total", 3600, 1)), Story.at(0));

        assertThat(admitted.batches()).isEmpty();
        assertThat(admitted.rejections())
                .singleElement()
                .extracting(Rejection::reason)
                .asString()
                .contains("sender's clock");
    }

    @Test
    void theWindowFollowsTheSamplesWhereNoneIsConfigured() {
        assertThat(Stream.of(1000L, 5000L, 15_020L, 30_000L, 60_400L, 300_000L).map(Pace::windowFor))
                .containsExactly(5000L, 20_000L, 60_000L, 60_000L, 60_000L, 300_000L);
    }

    @ParameterizedTest
    @CsvSource({"1", "3"})
    void everySampleThatIsDroppedIsCountedUnderItsCause(int shards) {
        String cpu = "cpu_seconds_total{pod=''}";
        List<Sample> samples = Story.steady(0, 600)
                .with(Story.sample(cpu, 200, Double.NaN))
                .with(Story.sample(cpu, 201, Double.POSITIVE_INFINITY))
                .with(Story.sample(cpu, 202, -1))
                .with(Story.sample(cpu, 300, 301))
                .with(Story.sample(cpu, 400, 389))
                .with(Story.sample("unselected", 400, Double.NaN))
                .samples();
        IntStream.range(0, 12).forEach(i -> samples.add(Story.sample(cpu, 1e10 + i, 1)));
        List<String> notes = new ArrayList<>();
        List<Window> windows = new ArrayList<>();
        Replay replay = new Replay(
                Door.of(Story.config(Story.SHOP + "shards: " + shards)), windows::add, rejection -> {}, notes::add);

        replay.accept(samples);
        replay.finish();

        assertThat(notes)
                .containsExactly(
                        "shop: 3 samples " + Outcome.Cause.INVALID.explanation() + ".",
                        "shop: 1 samples " + Outcome.Cause.REPEATED.explanation() + ".",
                        "shop: 1 samples " + Outcome.Cause.BACKWARD.explanation() + ".",
                        "12 samples " + Outcome.Cause.MISTIMED.explanation() + ".");
        assertThat(Story.each(windows, window -> window.resources().get("cpu").utilization()))
                .hasSize(10)
                .containsOnly(0.5);
    }
}
