package dev.headroom.alerting.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.alerting.ProjectionSequence;
import dev.headroom.contracts.alert.Alert;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackfillAlertFilterTest {
    private static final Instant START = ProjectionSequence.START;
    private static final Instant LATER = START.plus(Duration.ofMinutes(20));

    private static BackfillAlertFilter heardAt(Instant started, Instant window) {
        BackfillAlertFilter filter = new BackfillAlertFilter(started);
        filter.accept(new ProjectionSequence().at(window), window, started);
        return filter;
    }

    private static List<Alert> toPublish(BackfillAlertFilter filter, Instant now) {
        filter.news(now);
        return filter.unpublishedSilences(now);
    }

    @Test
    void aSilenceGoesToTheTopicOnceAndSoDoesItsEnd() {
        BackfillAlertFilter filter = heardAt(START, START);
        assertThat(toPublish(filter, START.plusSeconds(60))).isEmpty();
        List<Alert> begun = toPublish(filter, LATER);
        assertThat(begun)
                .singleElement()
                .satisfies(alert -> assertThat(alert.labels()).containsEntry("signals", "all"));
        filter.accept(begun.get(0), LATER);
        assertThat(toPublish(filter, LATER.plusSeconds(60))).isEmpty();
        Instant back = LATER.plusSeconds(120);
        filter.accept(new ProjectionSequence().at(back), back, back);
        assertThat(toPublish(filter, back)).containsExactly(begun.get(0).resolved(back));
        assertThat(toPublish(filter, back)).isEmpty();
    }

    @Test
    void aRestartNeitherRepeatsASilenceNorForgetsToEndIt() {
        Alert silence = toPublish(heardAt(START, START), LATER).get(0);
        BackfillAlertFilter stillSilent = heardAt(LATER, START);
        stillSilent.accept(silence, LATER);
        assertThat(toPublish(stillSilent, LATER)).isEmpty();
        assertThat(toPublish(stillSilent, LATER.plusSeconds(3600))).isEmpty();
        BackfillAlertFilter returned = heardAt(LATER, LATER);
        returned.accept(silence, LATER);
        assertThat(toPublish(returned, LATER)).containsExactly(silence.resolved(LATER));
    }
}
