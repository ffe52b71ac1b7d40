package dev.headroom.queueing.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.headroom.queueing.distribution.Moments;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackQueueTest {
    @ParameterizedTest
    @CsvSource({"1, 0", "7, 1e12"})
    void withoutRunsItIsPollaczekAndKhinchine(double count, double gap) {
        List<RepeatedVisits> kinds =
                List.of(new RepeatedVisits(0.2, 0.01, 0, count, gap), new RepeatedVisits(0.5, 0.3, 3, count, gap));
        double rest = (0.2 * 0.005 + 0.5 * 0.6) / 0.7;

        assertThat(new FeedbackQueue(kinds, 0.7).waitFactors())
                .containsExactly(new double[] {rest / 0.01, rest / 0.3}, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 0.5, 0.99, 1.5})
    void equalExponentialVisitsWaitAsUnderSharingHoweverTheyReturn(double utilization) {
        List<RepeatedVisits> kinds = List.of(
                new RepeatedVisits(1, 0.01, 1, 2.5, 0),
                new RepeatedVisits(2, 0.01, 1, 40, 0.02),
                new RepeatedVisits(1, 0.01, 1, 5000, 0));

        assertThat(new FeedbackQueue(kinds, utilization).waitFactors())
                .containsExactly(new double[] {1, 1, 1}, within(1e-6));
    }

    @Test
    void manyShortTurnsAreProcessorSharing() {
        List<RepeatedVisits> kinds =
                List.of(new RepeatedVisits(0.3, 1e-3, 0, 600, 0), new RepeatedVisits(0.4, 1e-3, 0, 200, 0));

        assertThat(new FeedbackQueue(kinds, 0.7).waitFactors()).containsExactly(new double[] {1, 1}, within(0.02));
    }

    @Test
    void aVeryLongRunSitsOutTheWholeBusyPeriodOfWhatItFinds() {
        RepeatedVisits tagged = new RepeatedVisits(0, 1e-9, 1, 300, 0);
        FeedbackQueue queue = new FeedbackQueue(List.of(new RepeatedVisits(1, 1, 1, 1, 0), tagged), 0.5);

        Moments delay = new RunDelays(queue, 300).behindOne(mean -> 1);

        // These are the moments of the busy period of M/M/1.
        assertThat(delay.mean()).isCloseTo(2, withinPercentage(0.01));
        assertThat(delay.square()).isCloseTo(16, withinPercentage(0.01));
        assertThat(delay.cube()).isCloseTo(288, withinPercentage(0.01));
    }
}
