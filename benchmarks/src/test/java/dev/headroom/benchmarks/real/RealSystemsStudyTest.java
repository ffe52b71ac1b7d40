package dev.headroom.benchmarks.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.contracts.projection.Projection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Discovery, the builder and the solver on what real programs exported, against their measured saturation. */
class RealSystemsStudyTest {
    private static List<RecordedSystem> systems;

    @BeforeAll
    static void read() throws IOException {
        systems = RecordedSystem.readAll(Path.of("recordings"));
    }

    @Test
    void everyProgramHasARecording() {
        assertThat(systems)
                .extracting(RecordedSystem::name)
                .containsExactlyInAnyOrderElementsOf(
                        StudiedPrograms.ALL.stream().map(StudiedProgram::name).toList());
    }

    @Test
    void capacityMeetsItsMarksOnSystemsThatThePriorHasNotSeen() {
        List<CapacityScore> scores = RealSystemsStudy.leavingOneOut(systems);

        assertThat(CapacityScore.medianError(scores)).isLessThanOrEqualTo(0.1);
        assertThat(CapacityScore.count(scores, score -> Math.abs(score.error()) <= 0.15))
                .isGreaterThanOrEqualTo((long) Math.ceil(0.8 * scores.size()));
        assertThat(CapacityScore.count(scores, CapacityScore::held))
                .isGreaterThanOrEqualTo((long) Math.ceil(0.9 * scores.size()));
        assertThat(CapacityScore.count(scores, CapacityScore::validated))
                .isGreaterThanOrEqualTo(2L * scores.size() / 3);
        assertThat(scores).noneMatch(CapacityScore::overpromised);
    }

    @Test
    void theShippedPriorIsWhatTheRecordingsGive() {
        SaturationPrior fitted = FitPrior.fit(FitPrior.samples(systems));

        assertThat(SaturationPrior.FITTED)
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 0.02, Double.class)
                .isEqualTo(fitted);
    }

    @Test
    void aProxyShowsHowManyThreadsItsBackendHas() {
        Projection answer = analyze("flask-behind-traefik");

        assertThat(answer.bottleneck()).isEqualTo("rates-threads");
        assertThat(answer.model().resource("rates-threads").servers()).isEqualTo(2);
        assertThat(answer.resource("rates-threads").orElseThrow().measuredUtilization())
                .isCloseTo(0.3, within(0.25));
    }

    @Test
    void threadsThatNothingShowsAreNeverValidated() {
        Projection answer = analyze("flask-waiting");

        assertThat(answer.validated()).isFalse();
        assertThat(answer.capacity().nextMeasurement()).contains("as a pool");
    }

    @Test
    void replicasAreCounted() {
        Projection answer = analyze("fastify-replicas");

        assertThat(answer.replicas().current()).isEqualTo(3);
        assertThat(answer.resource("catalogue-cpu").orElseThrow().replicas()).isEqualTo(3);
    }

    private static Projection analyze(String name) {
        return systems.stream()
                .filter(system -> system.name().equals(name))
                .findFirst()
                .orElseThrow()
                .analyze(SaturationPrior.FITTED);
    }
}
