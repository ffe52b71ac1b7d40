package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.RoundedNumbers;
import java.time.Duration;
import java.util.stream.Collectors;

/**
 * {@code SaturationForecast}: a page when saturation is near and likely, and a warning when it is as likely as not within a month.
 *
 * <p>Only a validated baseline starts or ends them. Each ends at a much lower chance than the one that started it, so neither flaps.
 */
final class SaturationForecastRule {
    private static final double PAGING_CHANCE = 0.8;
    private static final double WARNING_CHANCE = 0.5;
    private static final double SAFE_CHANCE = 0.25;
    private static final int WEEK = 7;
    private static final int MONTH = 30;

    private SaturationForecastRule() {}

    static void apply(Projection now, FiringAlerts alerts) {
        if (!now.validated()) {
            return;
        }
        Projection.Capacity capacity = now.capacity();
        double headroom = capacity == null
                ? Double.POSITIVE_INFINITY
                : capacity.loadFactor().value();
        boolean full = headroom < ObjectiveRule.DANGEROUS_HEADROOM;
        Alert.Identity page = alerts.identity(Alert.Name.SATURATION_FORECAST);
        Forecast forecast = now.forecast();
        boolean near = forecast.probability().isEmpty()
                ? isDatedWithin(now, ObjectiveRule.DANGEROUS_NOTICE)
                : chance(now, WEEK) >= PAGING_CHANCE;
        boolean far = forecast.probability().isEmpty()
                ? !isDatedWithin(now, ObjectiveRule.SAFE_NOTICE)
                : chance(now, WEEK) < SAFE_CHANCE;
        if (ObjectiveRule.starts(page, full || near, far && headroom >= ObjectiveRule.SAFE_HEADROOM, now, alerts)) {
            alerts.fire(page, now.at(), full ? filling(now) : forecast(now, WEEK));
        }
        Alert.Identity warning = alerts.identity(Alert.Name.SATURATION_FORECAST, Alert.SEVERITY, "warning");
        boolean likely = chance(now, MONTH) >= WARNING_CHANCE && !alerts.isFiring(page);
        if (ObjectiveRule.starts(warning, likely, chance(now, MONTH) < SAFE_CHANCE, now, alerts)) {
            alerts.fire(warning, now.at(), forecast(now, MONTH));
        }
    }

    /** Workloads that are counted in users have no probability, so there the trend's date decides. */
    private static boolean isDatedWithin(Projection now, Duration notice) {
        Forecast.Moment moment = now.forecast().saturatesAt();
        return moment != null && !moment.value().isAfter(now.at().plus(notice));
    }

    private static double chance(Projection now, int days) {
        return now.forecast().probability().getOrDefault(days + "d", 0.0);
    }

    private static Alert.Text filling(Projection now) {
        return new Alert.Text(
                now.system() + " is at or near its capacity now: " + now.bottleneck() + " is filling.",
                ObjectiveRule.capacity(now),
                ObjectiveRule.remedy(now, now.bottleneck()));
    }

    private static Alert.Text forecast(Projection now, int days) {
        Forecast forecast = now.forecast();
        Forecast.Moment moment = forecast.saturatesAt();
        String summary = forecast.probability().isEmpty() && moment != null
                ? now.system() + " is forecast to saturate on " + RoundedNumbers.dates(moment) + "."
                : "The chance that " + now.system() + " saturates within " + days + " days is "
                        + RoundedNumbers.chance(chance(now, days)) + "."
                        + (moment == null
                                ? ""
                                : " The trend reaches capacity on " + RoundedNumbers.dates(moment) + ".");
        String events = forecast.events().stream()
                .filter(event -> !event.survived())
                .map(event -> " " + event.sentence())
                .collect(Collectors.joining());
        String cause = forecast.events().stream()
                .filter(event -> event.probability() >= WARNING_CHANCE
                        && event.start().isBefore(now.at().plus(Duration.ofDays(days))))
                .map(event -> " The event \"" + event.name() + "\" is a likely cause.")
                .findFirst()
                .orElse("");
        return new Alert.Text(
                summary + cause,
                forecast.reason() + " " + ObjectiveRule.capacity(now) + events,
                ObjectiveRule.remedy(now, forecast.bottleneck() == null ? now.bottleneck() : forecast.bottleneck()));
    }
}
