package dev.headroom.alerting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.PendingLoss;
import dev.headroom.contracts.projection.ScalingOutlook;
import java.util.List;
import org.junit.jupiter.api.Test;

class CapacityDropRuleTest {
    private final ProjectionSequence story = new ProjectionSequence();

    private List<String> drops() {
        return story.written.stream()
                .filter(alert -> alert.name() == Alert.Name.CAPACITY_DROP)
                .map(alert ->
                        (alert.endsAt() == null ? "+" : "-") + alert.labels().get("cause"))
                .toList();
    }

    private void runOn(double servers, int windows) {
        story.servers = servers;
        story.cpuFillsAt = 0.75 * servers;
        story.play(windows);
    }

    @Test
    void lostReplicasAreNamedAndTheirReturnResolvesIt() {
        runOn(4, 40);
        runOn(3, 4);
        assertThat(drops()).isEmpty();

        runOn(3, 1);
        assertThat(story.written.get(0).annotations().summary()).contains("25%", "fewer replicas");
        runOn(4, 1);
        assertThat(drops()).containsExactly("+servers", "-servers");
    }

    @Test
    void aDipThatHasPassedBeforeIsReportedOnlyWhenItLastsLongerOrGoesDeeper() {
        for (int night = 0; night < 3; night++) {
            runOn(4, 60);
            runOn(3, 20);
        }
        assertThat(drops()).containsExactly("+servers", "-servers");

        runOn(3, 30);
        assertThat(drops()).hasSize(3);
        runOn(4, 60);
        runOn(2, 5);
        assertThat(drops()).hasSize(5);
    }

    @Test
    void aNeighbourIsNamedThoughTheNewBaselineIsProvisionalAndALastingDropIsReportedOnce() {
        story.play(40);
        story.status = Assessment.Status.PROVISIONAL;
        story.cpuFillsAt = 1.4;
        story.requested = 0.5;
        story.play(20);
        story.status = Assessment.Status.VALIDATED;
        story.play(500);

        assertThat(drops()).containsExactly("+background", "-background");
    }

    @Test
    void aReleaseIsNamedEveryTime() {
        for (int release = 0; release < 2; release++) {
            story.cpuFillsAt = 2;
            story.play(400);
            story.drifts = List.of(new Assessment.Drift("browse", "cpu", 0.01, 0.015, story.now));
            story.cpuFillsAt = 1.4;
            story.play(10);
        }
        assertThat(drops()).containsExactly("+demand", "-demand", "+demand");
    }

    @Test
    void anEstimateThatWasNeverValidatedMayFall() {
        story.status = Assessment.Status.PROVISIONAL;
        runOn(4, 40);
        runOn(2, 40);

        assertThat(drops()).isEmpty();
    }

    @Test
    void aLowerLimitThatThrottlesIsNamedAsThrottling() {
        runOn(4, 40);
        story.scaling = new ScalingOutlook(null, null, null, null, null, null, null, 0.4, null, List.of());
        runOn(2, 6);
        assertThat(drops()).containsExactly("+throttling");
    }

    @Test
    void aLossIsReportedBeforeTheBaselineFollowsUnlessAnotherResourceStillFillsFirst() {
        story.play(40);
        story.losses = List.of(new PendingLoss("disk", 0.6, true));
        story.play(10);
        assertThat(drops()).isEmpty();
        story.losses = List.of(new PendingLoss("disk", 0.3, true));
        story.play(5);
        assertThat(story.written.get(0).annotations().summary()).contains("40%", "disk fills first");
        story.losses = List.of();
        story.play(1);
        assertThat(drops()).containsExactly("+background", "-background");
    }

    @Test
    void aCapacityThatSwingsAboutItsUsualLevelHasNotDropped() {
        for (int window = 0; window < 600; window++) {
            story.cpuFillsAt = 2 * (1 + 0.13 * Math.sin(window / 4.0));
            story.play(1);
        }
        assertThat(drops()).isEmpty();
    }

    @Test
    void theCauseIsTheOneThatTheLatestWindowsShow() {
        story.play(40);
        story.losses = List.of(new PendingLoss("cpu", 0.6, true));
        story.play(1);
        story.losses = List.of(new PendingLoss("cpu", 0.6, false));
        story.play(5);
        assertThat(drops()).containsExactly("+demand");
    }
}
