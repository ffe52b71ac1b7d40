package dev.headroom.alerting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.projection.Forecast;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SaturationForecastRuleTest {
    private final ProjectionSequence story = new ProjectionSequence();

    private void expect(double inAWeek, double inAMonth) {
        story.forecast = Forecast.none("Growing.")
                .withPeak(Map.of(), Map.of("7d", inAWeek, "30d", inAMonth), 200.0, 1, List.of());
        story.play(30);
    }

    private List<String> events() {
        return story.written.stream()
                .map(alert ->
                        (alert.endsAt() == null ? "+" : "-") + alert.labels().getOrDefault("severity", "page"))
                .toList();
    }

    @Test
    void aMonthAwayIsAWarningAndAWeekAwayAPage() {
        expect(0.05, 0.4);
        assertThat(events()).isEmpty();
        expect(0.1, 0.6);
        assertThat(events()).containsExactly("+warning");
        assertThat(story.written.get(0).annotations().summary()).contains("30 days", "60%");
        assertThat(story.written.get(0).annotations().runbook()).isEqualTo("docs/runbooks/SaturationForecast.md");
        expect(0.85, 0.99);
        assertThat(events()).containsExactly("+warning", "+page");
    }

    @Test
    void aChanceThatWaversFiresOnce() {
        for (double chance : new double[] {0.55, 0.35, 0.6, 0.3, 0.52}) {
            expect(0.1, chance);
        }
        assertThat(events()).containsExactly("+warning");
        expect(0, 0.1);
        assertThat(events()).containsExactly("+warning", "-warning");
    }

    @Test
    void anUnvalidatedBaselineRaisesNeither() {
        story.status = Assessment.Status.PROVISIONAL;
        expect(0.9, 0.99);
        assertThat(events()).isEmpty();
    }
}
