package dev.headroom.solver.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Json;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.Shop;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.ResponseTimeBound;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SaturationForecasterTest {
    private static final CapacityUncertainty DOUBT = new CapacityUncertainty(0.95, 1.05, 0.1);
    private static final Model MODEL = ModelFile.parse("model", """
            resources: {cpu: {}, disk: {}}
            workloads:
              read: {arrivalRate: 10, demands: {cpu: 0.01}}
              write: {arrivalRate: 10, demands: {disk: 0.01}}
            """);

    /** Peaks at noon on weekdays, at the given level. */
    private static double cycle(double day) {
        return (0.6 - 0.4 * Math.cos(2 * Math.PI * day)) * (day % 7 >= 5 ? 0.6 : 1);
    }

    private static Forecast forecast(
            int days, DoubleUnaryOperator read, DoubleUnaryOperator write, ResponseTimeBound... bounds) {
        return SaturationForecaster.forecast(history(days, read, write), MODEL, List.of(bounds), DOUBT, List.of());
    }

    private static TrafficEvent event(int day, int days, double factor, String... workloads) {
        return new TrafficEvent(
                "sale",
                Shop.START.plus(Duration.ofDays(day)),
                Shop.START.plus(Duration.ofDays(day + days)),
                factor,
                List.of(workloads));
    }

    private static Forecast forecast(LoadHistory history, TrafficEvent... events) {
        return SaturationForecaster.forecast(history, MODEL, List.of(), DOUBT, List.of(events));
    }

    private static LoadHistory history(int days, DoubleUnaryOperator read, DoubleUnaryOperator write) {
        LoadHistory history = new LoadHistory(LoadHistory.Stored.EMPTY);
        Random random = new Random(1);
        for (int hour = 0; hour < days * 24; hour++) {
            double day = (hour + 0.5) / 24;
            Map<String, Double> loads = new TreeMap<>();
            loads.put("read", read.applyAsDouble(day) * cycle(day) * (1 + 0.01 * random.nextGaussian()));
            loads.put("write", write.applyAsDouble(day) * cycle(day) * (1 + 0.01 * random.nextGaussian()));
            if (!Double.isNaN(loads.get("read"))) {
                history.add(
                        Shop.START.plusSeconds(hour * 3600L),
                        Shop.START.plusSeconds(hour * 3600L + 3600),
                        loads,
                        Set.of());
            }
        }
        return history;
    }

    private static double day(Instant instant) {
        return Duration.between(Shop.START, instant).toHours() / 24.0;
    }

    @Test
    void aFlatLoadStillHasAChanceOfCrossingThatGrowsWithItsLevelAndTheHorizon() {
        Forecast near = forecast(40, day -> 85, day -> 10);
        Forecast far = forecast(40, day -> 40, day -> 10);

        assertThat(near.saturatesAt()).isNull();
        assertThat(near.probability().keySet()).containsExactly("7d", "30d", "90d");
        assertThat(List.copyOf(near.probability().values())).isSorted();
        assertThat(near.probability().get("30d")).isBetween(0.1, 0.4);
        assertThat(far.probability().get("30d")).isLessThan(0.01);
        assertThat(95.0)
                .isBetween(near.peak().get("7d").low(), near.peak().get("7d").high());
    }

    @Test
    void steadyGrowthCarriesThePeakOverCapacity() {
        Forecast forecast = forecast(60, day -> 40 * Math.pow(1.01, day), day -> 1);

        assertThat(forecast.probability().get("7d")).isLessThan(0.05);
        assertThat(forecast.probability().get("90d")).isGreaterThan(0.9);
    }

    @Test
    void aMonthlyPeakIsExpectedAgainOnceItHasRecurred() {
        Forecast forecast = forecast(200, day -> day % 28 >= 14 && day % 28 < 15 ? 110 : 50, day -> 1);

        assertThat(forecast.peak().get("30d").value()).isBetween(100.0, 125.0);
        assertThat(forecast.probability().get("30d")).isGreaterThan(0.5);
    }

    @Test
    void aShortHistoryGivesAWiderBandAndALongSteadyOneANarrowerOne() {
        List<Double> widths = IntStream.of(300, 40, 3)
                .mapToObj(days -> forecast(days, day -> 50, day -> 1).peak().get("30d"))
                .map(peak -> peak.high() / peak.low())
                .toList();

        assertThat(widths).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void dailyPeaksSurviveASnapshotAndAreRebuiltFromOneThatLacksThem() {
        LoadHistory history = new LoadHistory(LoadHistory.Stored.EMPTY);
        for (int hour = 0; hour < 20 * 24; hour += hour == 100 ? 60 : 1) {
            Instant start = Shop.START.plusSeconds(hour * 3600L);
            history.add(start, start.plusSeconds(3600), Map.of("read", 1.0 + hour), Set.of());
        }
        LoadHistory.Stored stored = Json.read(Json.write(history.stored()), LoadHistory.Stored.class);
        LoadHistory.Stored earlier = new LoadHistory.Stored(stored.hour(), stored.workloads(), null, null, null);

        double[] peaks = history.peaks().logarithms();
        assertThat(peaks).hasSizeGreaterThan(18).contains(Double.NaN);
        assertThat(new LoadHistory(stored).peaks().logarithms()).isEqualTo(peaks);
        assertThat(new LoadHistory(earlier).peaks().logarithms()).isEqualTo(peaks);
    }

    @Test
    void saysWhenThereIsTooLittleHistory() {
        Forecast forecast = forecast(6, day -> 40 + day, day -> 10);
        assertThat(forecast.saturatesAt()).isNull();
        assertThat(forecast.reason()).contains("6 of the 10 days");
    }

    @Test
    void saysWhenThereIsNoGrowth() {
        Forecast forecast = forecast(30, day -> 70, day -> 10);
        assertThat(forecast.saturatesAt()).isNull();
        assertThat(forecast.reason()).isEqualTo("No growth shows in 30 days of history.");
    }

    @Test
    void tellsAStraightLineFromCompoundGrowth() {
        Forecast.Moment straight = forecast(21, day -> 40 + day, day -> 10).saturatesAt();
        assertThat(day(straight.value())).isBetween(58.0, 64.0);
        assertThat(60.5).isBetween(day(straight.low()), day(straight.high()));
        assertThat(day(forecast(21, day -> 40 * Math.exp(0.02 * day), day -> 10)
                        .saturatesAt()
                        .value()))
                .isBetween(44.0, 50.0);
    }

    @Test
    void aSmallWorkloadThatGrowsFillsItsOwnResourceFirst() {
        Forecast forecast = forecast(28, day -> 70, day -> 10 + day);
        assertThat(forecast.bottleneck()).isEqualTo("disk");
        assertThat(day(forecast.saturatesAt().value())).isBetween(86.0, 95.0);
    }

    @Test
    void anObjectiveBreaksBeforeTheSystemSaturates() {
        Forecast forecast = forecast(
                21, day -> 40 + day, day -> 10, new ResponseTimeBound("read", ResponseTimeBound.Statistic.MEAN, 0.04));
        assertThat(day(forecast.objectives().get("read").value())).isBetween(32.0, 38.0);
    }

    @Test
    void neitherAStepNorAFreakDayPassesForGrowth() {
        assertThat(forecast(28, day -> day < 15 ? 50 : 75, day -> 10).saturatesAt())
                .isNull();
        assertThat(forecast(28, day -> day > 25 && day < 26 ? 150 : 60, day -> 10)
                        .saturatesAt())
                .isNull();
    }

    @Test
    void gapsAreNotTakenForQuietHours() {
        Forecast forecast = forecast(28, day -> day > 22.3 && day < 25.6 ? Double.NaN : 40 + day, day -> 10);
        assertThat(day(forecast.saturatesAt().value())).isBetween(58.0, 64.0);
    }

    @Test
    void usualPeaksAboveCapacitySaturateTomorrowWithoutAnyGrowth() {
        Forecast forecast = forecast(14, day -> 120, day -> 10);
        assertThat(day(forecast.saturatesAt().value())).isBetween(14.0, 14.5);
        assertThat(forecast.reason()).contains("usual peaks exceed");
    }

    @Test
    void aFallingLoadNeverSaturates() {
        Forecast forecast = forecast(21, day -> 80 - day, day -> 10);
        assertThat(forecast.saturatesAt()).isNull();
        assertThat(forecast.reason()).contains("falling");
    }

    @Test
    void aComingEventIsJudgedAtItsOwnMixAndSaysWhatToAdd() {
        LoadHistory history = history(60, day -> 50, day -> 10);
        Forecast forecast = forecast(history, event(80, 1, 3, "read"), event(63, 1, 3, "write"));
        assertThat(forecast.events()).extracting(Forecast.Event::survived).containsExactly(true, false);
        Forecast.Event sale = forecast.events().get(1);
        assertThat(sale.peak().value()).isBetween(155.0, 175.0);
        assertThat(sale.add()).containsOnlyKeys("cpu");
        assertThat(sale.add().get("cpu")).isBetween(1.0, 2.0);
        assertThat(sale.sentence()).contains("not be survived", "to cpu");
        assertThat(forecast.probability().get("7d")).isLessThan(0.05);
        assertThat(forecast.probability().get("30d")).isGreaterThan(0.9);
        assertThat(forecast.peak().get("30d")).isEqualTo(sale.peak());
    }

    @Test
    void aPastEventDoesNotPassForGrowthWhetherShortOrLong() {
        for (int days : new int[] {3, 14}) {
            LoadHistory history = history(60, day -> day >= 59 - days && day < 59 ? 150 : 50, day -> 10);
            assertThat(forecast(history).probability().get("30d")).isGreaterThan(0.5);
            Forecast told = forecast(history, event(59 - days, days, 3, "read"));
            assertThat(told.probability().get("30d")).isLessThan(0.05);
            assertThat(told.saturatesAt()).isNull();
            assertThat(told.events()).isEmpty();
        }
    }

    @Test
    void lastYearsSeasonIsExpectedWhenItsTimeComes() {
        DoubleUnaryOperator season = day -> day % 365 >= 100 && day % 365 < 110 ? 90 : 50;
        assertThat(forecast(455, season, day -> 1).peak().get("30d").high()).isGreaterThan(90);
        assertThat(forecast(420, season, day -> 1).peak().get("30d").high()).isLessThan(70);
    }

    @Test
    void aFallThatHasJustBegunWidensTheBandDownward() {
        assertThat(forecast(120, day -> day < 116 ? 80 : 20, day -> 1)
                        .peak()
                        .get("30d")
                        .low())
                .isLessThan(20);
    }

    @Test
    void aLevelThatHasGoneIsNotExpectedBackAsASeason() {
        // Such steps down came before, so the last week has been the better guide.
        DoubleUnaryOperator falling = day -> 400 * Math.pow(0.6, Math.floor(day / 50));
        assertThat(forecast(215, falling, day -> 1).peak().get("30d").value())
                .isLessThan(1.15 * falling.applyAsDouble(215));
    }

    @Test
    void theRampOfANewServiceIsNotCompoundedForAMonth() {
        assertThat(forecast(18, day -> 0.1 * Math.pow(6, Math.min(day, 17) / 7), day -> 1)
                        .peak()
                        .get("30d")
                        .value())
                .isLessThan(60);
    }

    @Test
    void aMonthEndIsExpectedInItsOwnWeekOnly() {
        DoubleUnaryOperator monthEnds = day -> day % 30.44 >= 27 ? 110 : 50;
        assertThat(forecast(146, monthEnds, day -> 1).probability().get("7d")).isGreaterThan(0.5);
        assertThat(forecast(134, monthEnds, day -> 1).probability().get("7d")).isLessThan(0.5);
    }

    @Test
    void burstsInsideTheHourRaiseTheChanceOfSaturation() {
        LoadHistory history = new LoadHistory(LoadHistory.Stored.EMPTY);
        for (int window = 0; window < 20 * 24 * 12; window++) {
            Instant start = Shop.START.plusSeconds(300L * window);
            history.add(start, start.plusSeconds(300), Map.of("read", window % 12 == 0 ? 126.0 : 54.0), Set.of());
        }
        Forecast forecast = forecast(history);
        assertThat(forecast.burstFactor()).isBetween(2.0, 2.1);
        assertThat(forecast.peak().get("7d").value()).isBetween(59.0, 63.0);
        assertThat(forecast.probability().get("7d")).isGreaterThan(0.8);
    }

    @Test
    void aSmallEventDoesNotNarrowTheBandOfALongerTime() {
        LoadHistory history = history(60, day -> 50, day -> 10);

        assertThat(forecast(history, event(63, 1, 1.1, "read"))
                        .peak()
                        .get("90d")
                        .high())
                .isGreaterThanOrEqualTo(forecast(history).peak().get("90d").high());
    }
}
