package dev.headroom.ingest.window.filter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeartbeatScheduleTest {
    private final HeartbeatSchedule schedule = new HeartbeatSchedule();

    @Test
    void aSystemThatWasNeverHeardGetsEveryHeartbeat() {
        assertThat(schedule.due(5_000)).containsExactly(5_000L);
        assertThat(schedule.due(10_000)).containsExactly(10_000L);
    }

    @Test
    void aSystemThatIsScrapedEveryFifteenSecondsGetsNone() {
        for (long now = 0; now < 300_000; now += 5_000) {
            if (now % 15_000 == 0) {
                schedule.samplesCame();
            }

            assertThat(schedule.due(now)).isEmpty();
        }
    }

    @Test
    void aSilenceIsCountedFromItsFirstHeartbeat() {
        schedule.samplesCame();
        for (long now = 100_000; now < 120_000; now += 5_000) {
            assertThat(schedule.due(now)).isEmpty();
        }

        assertThat(schedule.due(120_000)).containsExactly(100_000L, 120_000L);
        assertThat(schedule.due(125_000)).containsExactly(125_000L);
    }
}
