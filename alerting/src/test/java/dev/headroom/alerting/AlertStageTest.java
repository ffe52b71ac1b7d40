package dev.headroom.alerting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.window.Window;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertStageTest {
    private final ProjectionSequence story = new ProjectionSequence().play(60);

    @Test
    void aShiftFiresOnceWithItsEvidenceAndEndsWhenTheBottleneckReturns() {
        story.diskFillsAt = 1.4;
        assertThat(story.play(6).events(Alert.Name.BOTTLENECK_SHIFT)).containsExactly("+BottleneckShift");
        Alert alert = story.written.get(0);
        assertThat(alert.labels()).isEqualTo(Map.of("system", "shop", "from", "cpu", "to", "disk"));
        assertThat(alert.annotations().evidence()).contains("disk fills at 1.4x", "cpu fills at 2x");
        assertThat(alert.annotations().action()).contains("disk", "browse");

        story.play(100).diskFillsAt = 4;
        assertThat(story.play(100).events(Alert.Name.BOTTLENECK_SHIFT))
                .containsExactly("+BottleneckShift", "-BottleneckShift");
        assertThat(story.written)
                .filteredOn(each -> each.name() == alert.name())
                .extracting(Alert::startsAt)
                .containsOnly(alert.startsAt());
    }

    @Test
    void aLastingShiftBecomesTheNewNormal() {
        story.diskFillsAt = 1.4;
        assertThat(story.play(1000).events(Alert.Name.BOTTLENECK_SHIFT))
                .containsExactly("+BottleneckShift", "-BottleneckShift");
    }

    @Test
    void aHiddenQueueIsNewsOnlyToASettledBaseline() {
        for (int age : new int[] {20, 300}) {
            ProjectionSequence hidden = new ProjectionSequence().play(age);
            hidden.disk = ResourceOutlook.UNOBSERVED;
            hidden.diskFillsAt = 1.3;
            assertThat(hidden.play(20).events(Alert.Name.BOTTLENECK_SHIFT)).hasSize(age == 20 ? 0 : 1);
        }
    }

    @Test
    void aBurstOfThreeWindowsIsNoShift() {
        story.diskFillsAt = 0.2;
        story.play(3).diskFillsAt = 4;
        assertThat(story.play(30).events()).isEmpty();
    }

    @Test
    void aWanderingTieRaisesNothingInAWeek() {
        ProjectionSequence tie = new ProjectionSequence();
        Random random = new Random(1);
        double lead = 0;
        for (int i = 0; i < 7 * 1440; i++) {
            lead = 0.9 * lead + 0.03 * random.nextGaussian();
            tie.diskFillsAt = 2 * Math.exp(lead);
            tie.play(1);
        }
        assertThat(tie.events()).isEmpty();
    }

    @Test
    void aSlowShiftIsNoticedToo() {
        for (int i = 0; i < 3000 && story.written.isEmpty(); i++) {
            story.diskFillsAt *= 0.9995;
            story.play(1);
        }
        assertThat(story.events()).containsExactly("+BottleneckShift");
        assertThat(story.diskFillsAt).isGreaterThan(1.35);
    }

    @Test
    void anUnvalidatedBaselineRaisesNoCapacityAlertAndIsReportedItself() {
        story.status = Assessment.Status.PROVISIONAL;
        story.diskFillsAt = 1;
        story.objectives = List.of(new ObjectiveOutlook("browse", "p95", 0.3, true, Estimate.exactly(0.5), List.of()));
        assertThat(story.play(100).events()).containsExactly("+BaselineInvalid");
        assertThat(story.written.get(0).annotations().evidence()).contains("cpu is off by 40%.");

        story.status = Assessment.Status.VALIDATED;
        assertThat(story.play(10).events())
                .containsExactlyInAnyOrder(
                        "+BaselineInvalid",
                        "-BaselineInvalid",
                        "+CapacityDrop",
                        "+BottleneckShift",
                        "+SaturationForecast",
                        "+ObjectiveAtRisk");
    }

    @Test
    void aBaselineThatIsStillBeingLearnedIsNotInvalid() {
        ProjectionSequence fresh = new ProjectionSequence();
        fresh.status = Assessment.Status.PROVISIONAL;
        assertThat(fresh.play(200).events()).isEmpty();
    }

    @Test
    void aForecastThatWaversAroundTheNoticeFiresOnce() {
        for (int days : new int[] {20, 13, 16, 12, 20}) {
            Instant date = story.now.plus(Duration.ofDays(days));
            story.forecast = Forecast.ofTrend(
                    "Growing.", new Forecast.Moment(date, date, null), "cpu", Map.of(), 0.1, List.of());
            story.play(60);
        }
        assertThat(story.events()).containsExactly("+SaturationForecast");
        assertThat(story.written.get(0).annotations().summary()).contains("17 Jan 2027");

        story.forecast = Forecast.none("No growth.");
        assertThat(story.play(20).events()).containsExactly("+SaturationForecast", "-SaturationForecast");
    }

    @Test
    void anObjectiveIsAtRiskUntilThereIsClearRoomAgain() {
        for (double room : new double[] {1.5, 1.05, 1.2, 1.0, 1.4}) {
            story.objectives = List.of(
                    new ObjectiveOutlook("browse", "mean", 0.2, false, Estimate.exactly(1.9), List.of()),
                    new ObjectiveOutlook("browse", "p95", 0.3, false, Estimate.exactly(room), List.of()));
            story.play(20);
        }
        assertThat(story.events()).containsExactly("+ObjectiveAtRisk", "-ObjectiveAtRisk");
        assertThat(story.written.get(0).labels()).containsEntry("workload", "browse");
        assertThat(story.written.get(0).annotations().summary()).contains("p95 objective of 300 ms");
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "false, 1.05", "true, 0.9"})
    void anObjectiveAtRiskRepeatsWhatTheSolverIsUnsureOf(boolean broken, double room) {
        story.objectives = List.of(new ObjectiveOutlook(
                "browse", "p95", 0.3, broken, Estimate.exactly(room), List.of("First.", "Second.")));

        assertThat(story.play(20).written.get(0).annotations().evidence()).endsWith(". First. Second.");
    }

    @Test
    void aDriftFiresOnceAndExcusesTheRelearning() {
        story.status = Assessment.Status.PROVISIONAL;
        for (int i = 0; i < 2; i++) {
            story.drifts = List.of(new Assessment.Drift("search", "cpu", 0.03, 0.12, story.now));
            story.play(20);
        }
        story.status = Assessment.Status.VALIDATED;
        assertThat(story.play(400).events()).containsExactly("+DemandDrift", "-DemandDrift");
        assertThat(story.written.get(0).annotations().evidence()).contains("from 30 ms to 120 ms", "+300%");
    }

    @Test
    void aRollbackResolvesADriftAndRaisesNoOther() {
        story.drifts = List.of(new Assessment.Drift("search", "cpu", 0.03, 0.12, story.now));
        story.play(30).drifts = List.of(new Assessment.Drift("search", "cpu", 0.12, 0.033, story.now));
        assertThat(story.play(1).events()).containsExactly("+DemandDrift", "-DemandDrift");
    }

    @Test
    void aShortGapIsNoAlertAndALongOneIs() {
        for (int gap : new int[] {4, 40}) {
            story.missing = List.of(new Window.Missing("disk", "disk matched no series."));
            story.play(gap).missing = List.of();
            story.play(10);
        }
        assertThat(story.events()).containsExactly("+MetricsMissing", "-MetricsMissing");
    }

    @Test
    void anAlertIsWrittenWithItsPublishedName() {
        story.diskFillsAt = 1.4;
        Alert alert = story.play(6).written.get(0);
        assertThat(new String(Json.write(alert), StandardCharsets.UTF_8))
                .startsWith("{\"version\":1,\"name\":\"BottleneckShift\"")
                .contains("\"endsAt\":null");
        assertThat(Json.read(Json.write(alert), Alert.class)).isEqualTo(alert);
    }
}
