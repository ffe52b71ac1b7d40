package dev.headroom.solver.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.Json;
import dev.headroom.contracts.Objective;
import dev.headroom.contracts.Stage;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.BaselineRevision;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.ResponseTimeCurves;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.Shop;
import dev.headroom.solver.change.ModelModifications;
import dev.headroom.solver.curve.ResponseTimeCurve;
import dev.headroom.solver.fleet.SystemView;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectionStageTest {
    private final Shop shop = new Shop("shop");

    @Test
    void withoutABaselineItSaysWhatIsMissing() {
        shop.status = Assessment.Status.NONE;
        Projection projection = shop.run(1, 1);
        assertThat(projection.capacity()).isNull();
        assertThat(projection.resource("cpu").orElseThrow().measuredUtilization())
                .isEqualTo(0.4);
        assertThat(new SystemView(projection, false, List.of(), List.of()).headline())
                .isEqualTo("shop: no baseline yet. 4 of 10 windows so far.");
    }

    @Test
    void givesTheBottleneckTheFillOrderAndCapacityWithItsInterval() {
        Projection projection = shop.run(1, 1);
        assertThat(projection.resources()).extracting(ResourceOutlook::name).startsWith("cpu", "disk");
        assertThat(projection.capacity().throughput()).isEqualTo(new Estimate(175, 157.5, 192.5));
        assertThat(projection.resources().get(0).shares()).containsEntry("browse", 0.75);
        assertThat(new SystemView(projection, false, List.of(), List.of()).headline())
                .isEqualTo(
                        "shop can take 2.5x its current traffic (2.3 to 2.8): 175 requests/s. cpu fills first, then disk at 4x.");
    }

    @Test
    void saysWhatWasShownWhatIsInDoubtAndWhichTrialStaysInsideTheObjectives() {
        Projection projection = shop.run(1, 1);

        double safe = Math.min(
                0.75 * 175, 70 * projection.objectives().get(0).breaksAt().low());
        assertThat(projection.capacity().slowsAt().value()).isEqualTo(140);
        assertThat(new SystemView(projection, false, List.of(), List.of()).summary())
                .contains("requests/s well.", "Windows left out: 3 during an incident.", "up to 40% busy")
                .contains("Run it at " + RoundedNumbers.number(safe)
                        + " requests/s for 10 minutes. The objectives should hold");
    }

    @Test
    void saysAboveWhatLoadItsTimesCanBeFarOff() {
        Shop locked = new Shop("shop", Shop.LOCKED);

        Projection light = locked.run(1, 1);
        Projection heavier = locked.run(1.3, 1);

        assertThat(new SystemView(light, false, List.of(), List.of()).summary())
                .contains("ledger is held while a busy queue is used. This applies above 1.7x the current traffic.");
        assertThat(heavier.curves().cautions()).singleElement().asString().contains("above 1.3x");
        assertThat(shop.run(1, 1).curves().cautions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0.05, 0", "1, 1"})
    void anObjectiveHasTheCautionsOfTheLoadAtWhichItBreaks(double seconds, int cautions) {
        Shop locked = new Shop("shop", Shop.LOCKED);
        locked.objective = new Objective(seconds, null, null);

        assertThat(locked.run(1, 1).objectives().get(0).cautions())
                .hasSize(cautions)
                .allMatch(caution -> caution.endsWith("ledger is held while a busy queue is used."));
    }

    @Test
    void stateFromBeforeCautionsOpens() {
        Shop locked = new Shop("shop", Shop.LOCKED);
        Projection before = locked.run(1, 1);
        String stored = new String(locked.stage.snapshot(), StandardCharsets.UTF_8);
        String earlier = stored.replaceFirst(",\"cautions\":\\[.*?]", "");

        Projection next = ProjectionStage.FACTORY
                .resume("shop", earlier.getBytes(StandardCharsets.UTF_8))
                .accept(locked.next(1))
                .get(0);

        assertThat(earlier).isNotEqualTo(stored);
        assertThat(next.curves().overall().mean())
                .isEqualTo(before.curves().overall().mean());
    }

    @Test
    void outlinesLeadToTheSameWholeProjectionWhereverTheyStop() {
        for (Objective objective : new Objective[] {null, shop.objective}) {
            Shop changing = new Shop("shop");
            changing.objective = objective;
            ProjectionStage outlining = new ProjectionStage("shop", null);
            for (int window = 0; window < 150; window++) {
                changing.revision = 1 + window / 40;
                changing.believed = ModelModifications.faster(Shop.MODEL, "disk", 1 + 0.3 * changing.revision);
                Assessment assessment = changing.next(1 + 0.8 * Math.sin(window / 11.0));
                Projection whole = changing.stage.accept(assessment).get(0);
                Projection outline = outlining.outline(assessment);

                assertThat(outline.capacity().loadFactor())
                        .isEqualTo(whole.capacity().loadFactor());
                assertThat(outline.objectives()).isEqualTo(whole.objectives());
                if (window % 37 == 36) {
                    assertThat(Json.pretty(outlining.latest())).isEqualTo(Json.pretty(whole));
                }
            }
        }
    }

    @Test
    void replayedInputsLeadToTheSameProjectionsAndState() {
        ProjectionStage replaying = new ProjectionStage("shop", null);
        for (int window = 0; window < 80; window++) {
            shop.revision = 1 + window / 25;
            shop.believed = ModelModifications.faster(Shop.MODEL, "cpu", 1 + 0.3 * shop.revision);
            Assessment assessment = shop.next(1 + 0.8 * Math.sin(window / 11.0));
            List<Projection> whole = shop.stage.accept(assessment);
            if (window % 7 < 6) {
                replaying.replay(assessment);
            } else {
                assertThat(Json.pretty(replaying.accept(assessment))).isEqualTo(Json.pretty(whole));
                assertThat(replaying.snapshot()).isEqualTo(shop.stage.snapshot());
            }
        }
    }

    @Test
    void beforeAnHourIsOnRecordTheBusiestWindowStandsForIt() {
        shop.run(2, 1);
        Projection.BusyHour busy = shop.run(0.5, 1).busyHour();

        assertThat(busy.throughput()).isEqualTo(140);
        assertThat(busy.loadFactor().value()).isEqualTo(1.25);
    }

    @Test
    void aCurveDrawnAtAnotherLoadStillAgreesWithTheSolver() {
        shop.run(0.5, 1);
        ResponseTimeCurves curves = shop.run(1, 1).curves();
        ResponseTimeCurves.Curve browse = curves.workloads().get("browse");
        for (double load : new double[] {0.2, 1, 1.7, 2.3}) {
            double solved =
                    Solver.means(Shop.MODEL.atLoad(load)).workload("browse").responseTime();
            assertThat(new ResponseTimeCurve(curves.loads(), browse.mean()).at(load))
                    .isCloseTo(solved, withinPercentage(1.5));
            assertThat(solved)
                    .isBetween(
                            new ResponseTimeCurve(curves.loads(), browse.low()).at(load),
                            new ResponseTimeCurve(curves.loads(), browse.high()).at(load));
        }
        assertThat(browse.measured())
                .extracting(ResponseTimeCurves.Point::throughput)
                .containsExactly(35.0, 70.0);
    }

    @Test
    void anObjectiveBreaksWhereTheSolverReachesIt() {
        Estimate load = shop.run(1, 1).objectives().get(0).breaksAt();
        assertThat(Solver.analytically(Shop.MODEL.atLoad(load.value()))
                        .percentilesOf("browse")
                        .p95())
                .isCloseTo(0.2, withinPercentage(2));
        assertThat(load.value()).isStrictlyBetween(load.low(), load.high());
    }

    @Test
    void idlenessOverloadAndClosedWorkloadsAreAnswersThatSurviveJson() {
        Model closed =
                ModelFile.change(Shop.MODEL, List.of("workloads.browse.users=100", "workloads.browse.thinkTime=1"));
        for (Model model : List.of(Shop.MODEL, closed)) {
            shop.truth = model;
            shop.believed = model;
            for (double load : new double[] {0, 1e-4, 1, 2.5, 9}) {
                Projection projection = shop.run(load, 2);
                byte[] json = Json.write(projection);
                assertThat(new String(json, StandardCharsets.UTF_8)).doesNotContain("NaN", "Infinity");
                assertThat(Json.write(Json.read(json, Projection.class))).isEqualTo(json);
                assertThat(projection.capacity() == null).isEqualTo(load == 0);
            }
        }
    }

    @Test
    void requiredServersFollowTheLoadButNeverShrinkOnAnUnvalidatedBaseline() {
        assertThat(shop.run(3, 1).resource("cpu").orElseThrow().requiredServers())
                .isEqualTo(6);
        assertThat(shop.run(0.9, 1).resource("cpu").orElseThrow().requiredServers())
                .isEqualTo(2);
        shop.believed = ModelModifications.faster(Shop.MODEL, "cpu", 0.7);
        shop.revision++;
        assertThat(shop.run(0.9, 2).resource("cpu").orElseThrow().requiredServers())
                .isEqualTo(3);
        shop.status = Assessment.Status.PROVISIONAL;
        assertThat(shop.run(0.9, 1).resource("cpu").orElseThrow().requiredServers())
                .isEqualTo(4);
    }

    @Test
    void anEarlierBaselineIsScoredOnceAtEachLoadThatItHadNeverSeen() {
        shop.believed = ModelModifications.faster(Shop.MODEL, "cpu", 1.25);
        assertThat(shop.run(1, 20).score()).isEmpty();
        shop.believed = Shop.MODEL;
        shop.revision = 2;
        shop.peakThroughput = 140;
        assertThat(shop.run(2, 20).score()).singleElement().satisfies(scored -> {
            assertThat(scored.revision()).isEqualTo(1);
            assertThat(scored.beyond()).isEqualTo(2);
            assertThat(scored.utilization().error()).isCloseTo(-0.2, within(1e-6));
            assertThat(scored.responseTime().error()).isNegative();
        });
    }

    @Test
    void aRealChangeStaysInTheHistoryThroughAHundredRefits() {
        for (shop.revision = 1; shop.revision < 120; shop.revision++) {
            shop.believed = ModelModifications.faster(
                    Shop.MODEL, "disk", (shop.revision < 10 ? 1 : 0.5) + shop.revision * 1e-4);
            shop.run(1, 1);
        }
        List<BaselineRevision> history = shop.run(1, 1).history();
        assertThat(history).hasSize(16).extracting(BaselineRevision::revision).contains(1, 9, 10, 120);
        assertThat(history.get(15).bottleneck()).isEqualTo("disk");
    }

    @Test
    void serversThatAnAutoscalerRemovesAtNightForecastNoSaturation() {
        shop.windowSeconds = 3600;
        Projection last = null;
        for (int hour = 0; hour < 14 * 24 + 6; hour++) {
            boolean night = hour % 24 < 8;
            shop.truth = Shop.MODEL.with("cpu", Shop.MODEL.resource("cpu").withServers(night ? 1 : 4));
            shop.believed = shop.truth;
            last = shop.run(night ? 0.3 : 1.5, 1);
        }
        assertThat(last.forecast().reason()).startsWith("No growth");
        assertThat(last.forecast().saturatesAt()).isNull();
    }

    @Test
    void aFleetRenewsItsForecastsEveryThreeHoursAndNotAllInOneWindow() {
        List<Instant> renewals = new ArrayList<>();
        for (int system = 0; system < 12; system++) {
            List<Instant> own = forecastRenewals(new Shop("shop-" + system));

            assertThat(own).hasSize(2);
            assertThat(Duration.between(own.get(0), own.get(1))).isEqualTo(Duration.ofHours(3));
            renewals.add(own.get(0));
        }
        assertThat(new HashSet<>(renewals)).hasSizeGreaterThan(8);
    }

    /** When a forecast took the place of the first, in seven hours of three-minute windows. */
    private static List<Instant> forecastRenewals(Shop system) {
        system.windowSeconds = 180;
        ProjectionStage stage = new ProjectionStage("shop", null);
        Forecast last = stage.outline(system.next(1)).forecast();
        List<Instant> renewals = new ArrayList<>();
        for (int window = 0; window < 7 * 20; window++) {
            Forecast forecast = stage.outline(system.next(1)).forecast();
            if (forecast != last) {
                renewals.add(system.now);
            }
            last = forecast;
        }
        return renewals;
    }

    @Test
    void aStageResumedFromItsSnapshotGivesTheSameBytes() {
        Projection grown = shop.grow();
        assertThat(grown.forecast().saturatesAt()).isNotNull();
        assertThat(Json.write(grown).length).isLessThan(30_000);
        byte[] snapshot = shop.stage.snapshot();
        Random random = new Random(3);
        shop.windowSeconds = 700;
        for (int i = 0; i < 60; i++) {
            Assessment assessment = shop.next(0.5 + 2 * random.nextDouble());
            Stage<Assessment, Projection> resumed = ProjectionStage.FACTORY.resume("shop", snapshot);
            assertThat(Json.pretty(resumed.accept(assessment))).isEqualTo(Json.pretty(shop.stage.accept(assessment)));
            snapshot = resumed.snapshot();
        }
        assertThat(snapshot.length).isLessThan(60_000);
    }
}
