package dev.headroom.alerting.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.alerting.Story;
import dev.headroom.contracts.alert.Alert;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class PresentTest {
    private static final Instant START = Story.START;
    private static final Instant LATER = START.plus(Duration.ofMinutes(20));

    private static Present heardAt(Instant started, Instant window) {
        Present present = new Present(started);
        present.accept(new Story().at(window), window, started);
        return present;
    }

    private static List<Alert> toPublish(Present present, Instant now) {
        present.news(now);
        return present.unpublishedSilences(now);
    }

    @Test
    void aSilenceGoesToTheTopicOnceAndSoDoesItsEnd() {
        Present present = heardAt(START, START);
        assertThat(toPublish(present, START.plusSeconds(60))).isEmpty();
        List<Alert> begun = toPublish(present, LATER);
        assertThat(begun)
                .singleElement()
                .satisfies(alert -> assertThat(alert.labels()).containsEntry("signals", "all"));
        present.accept(begun.get(0), LATER);
        assertThat(toPublish(present, LATER.plusSeconds(60))).isEmpty();
        Instant back = LATER.plusSeconds(120);
        present.accept(new Story().at(back), back, back);
        assertThat(toPublish(present, back)).containsExactly(begun.get(0).resolved(back));
        assertThat(toPublish(present, back)).isEmpty();
    }

    @Test
    void aRestartNeitherRepeatsASilenceNorForgetsToEndIt() {
        Alert silence = toPublish(heardAt(START, START), LATER).get(0);
        Present stillSilent = heardAt(LATER, START);
        stillSilent.accept(silence, LATER);
        assertThat(toPublish(stillSilent, LATER)).isEmpty();
        assertThat(toPublish(stillSilent, LATER.plusSeconds(3600))).isEmpty();
        Present returned = heardAt(LATER, LATER);
        returned.accept(silence, LATER);
        assertThat(toPublish(returned, LATER)).containsExactly(silence.resolved(LATER));
    }
}
