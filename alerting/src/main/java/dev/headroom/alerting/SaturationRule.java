package dev.headroom.alerting;

import dev.headroom.contracts.alert.Alert;
import dev.headroom.contracts.projection.Figures;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.Projection;
import java.time.Duration;
import java.util.stream.Collectors;

/**
 * {@code SaturationForecast}: a page when saturation is near and likely, and a warning when it is as likely as not within a month.
 *
 * <p>Only a validated baseline starts or ends them. Each ends at a much lower chance than the one that started it, so neither flaps.
 */
final class SaturationRule {
    private static final double PAGING_CHANCE = 0.8;
    private static final double WARNING_CHANCE = 0.5;
    private static final double SAFE_CHANCE = 0.25;
    private static final int WEEK = 7;
    private static final int MONTH = 30;

    private SaturationRule() {}

    static void apply(Projection now, Ledger ledger) {
        if (!now.validated()) {
            return;
        }
        Projection.Capacity capacity = now.capacity();
        double headroom = capacity == null
                ? Double.POSITIVE_INFINITY
                : capacity.loadFactor().value();
        boolean full = headroom < CapacityRules.DANGEROUS_HEADROOM;
        Alert.Identity page = ledger.identity(Alert.Name.SATURATION_FORECAST);
        Forecast forecast = now.forecast();
        boolean near = forecast.probability().isEmpty()
                ? isDatedWithin(now, CapacityRules.DANGEROUS_NOTICE)
                : chance(now, WEEK) >= PAGING_CHANCE;
        boolean far = forecast.probability().isEmpty()
                ? !isDatedWithin(now, CapacityRules.SAFE_NOTICE)
                : chance(now, WEEK) < SAFE_CHANCE;
        if (CapacityRules.starts(page, full || near, far && headroom >= CapacityRules.SAFE_HEADROOM, now, ledger)) {
            ledger.fire(page, now.at(), full ? filling(now) : forecast(now, WEEK));
        }
        Alert.Identity warning = ledger.identity(Alert.Name.SATURATION_FORECAST, Alert.SEVERITY, "warning");
        boolean likely = chance(now, MONTH) >= WARNING_CHANCE && !ledger.isFiring(page);
        if (CapacityRules.starts(warning, likely, chance(now, MONTH) < SAFE_CHANCE, now, ledger)) {
            ledger.fire(warning, now.at(), forecast(now, MONTH));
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
                CapacityRules.capacity(now),
                CapacityRules.remedy(now, now.bottleneck()));
    }

    private static Alert.Text forecast(Projection now, int days) {
        Forecast forecast = now.forecast();
        Forecast.Moment moment = forecast.saturatesAt();
        String summary = forecast.probability().isEmpty() && moment != null
                ? now.system() + " is forecast to saturate on " + Figures.dates(moment) + "."
                : "The chance that " + now.system() + " saturates within " + days + " days is "
                        + Figures.chance(chance(now, days)) + "."
                        + (moment == null ? "" : " The trend reaches capacity on " + Figures.dates(moment) + ".");
        String events = forecast.events().stream()
                .filter(event -> !event.survived())
                .map(event -> " " + event.sentence())
                .collect(Collectors.joining());
        return new Alert.Text(
                summary,
                forecast.reason() + " " + CapacityRules.capacity(now) + events,
                CapacityRules.remedy(now, forecast.bottleneck() == null ? now.bottleneck() : forecast.bottleneck()));
    }
}
