package dev.headroom.benchmarks.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.benchmarks.baseline.BaselineStudy.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A small run of each study, with every family of system in it. */
class BaselineStudyTest {
    @Test
    void intervalsCoverTheTruthAndNothingIsInvented() {
        List<Outcome> outcomes = BaselineStudy.run(0, 10);
        assertThat(BaselineStudy.demandCoverage(outcomes)).isBetween(0.85, 0.97);
        assertThat(outcomes).filteredOn(Outcome::capacityCovered).hasSizeGreaterThanOrEqualTo(8);
        assertThat(outcomes)
                .allMatch(Outcome::validated)
                .noneMatch(Outcome::falseDrift)
                .noneMatch(Outcome::falseUnobserved);
        assertThat(outcomes).allMatch(outcome -> outcome.capacityError() < 0.1 && outcome.responseError() < 0.3);
    }

    @Test
    void releasesAndHiddenQueuesAreFound() {
        for (int seed = 0; seed < 2; seed++) {
            assertThat(DetectionStudy.release(seed)).isEqualTo(new DetectionStudy.Release(true, true, true));
            assertThat(DetectionStudy.hidden(seed)).matches(hidden -> hidden.named() && hidden.capacityError() < 0.15);
        }
    }
}
