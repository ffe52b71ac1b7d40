package dev.headroom.solver.forecast;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.contracts.projection.RoundedNumbers;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.SolvedLoadRange;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Feeds forecasts of load through a model: to find the first busy hour that is too much, and the chance that one comes. */
public final class SaturationForecaster {
    private static final int SHORTEST_VIEW_DAYS = 28;
    private static final int LONGEST_VIEW_DAYS = 182;

    private SaturationForecaster() {}

    /** @param events past ones are taken out of the history, so that they cannot pass for growth, and coming ones are judged */
    public static Forecast forecast(
            LoadHistory measured,
            Model model,
            List<ResponseTimeBound> bounds,
            CapacityUncertainty uncertainty,
            List<TrafficEvent> events) {
        LoadHistory history = measured.without(events);
        Forecast trend = alongTrend(history, model, bounds, uncertainty);
        return SaturationRisk.of(history, model, bounds, uncertainty)
                .map(risk -> risk.addedTo(trend, events))
                .orElse(trend);
    }

    private static Forecast alongTrend(
            LoadHistory history, Model model, List<ResponseTimeBound> bounds, CapacityUncertainty uncertainty) {
        List<float[]> histories =
                model.workloads().keySet().stream().map(history::hours).toList();
        float[] total = total(histories);
        List<DailyLoad> days = DailyLoad.of(total);
        Optional<LoadTrend> trend = LoadTrend.of(days);
        if (trend.isEmpty()) {
            return Forecast.none("Too little history to forecast: " + days.size() + " of the " + LoadTrend.LEAST_DAYS
                    + " days that it takes to tell growth from a weekly cycle.");
        }
        WorkloadForecasts forecasts = new WorkloadForecasts(model, histories, trend.get());
        int horizon = forecasts.moves() ? WorkloadForecasts.DAYS : SHORTEST_VIEW_DAYS;
        CapacityShare capacityShare = settled(forecasts, horizon);
        if (capacityShare.resources().isEmpty()) {
            return Forecast.none("Nothing in the model fills, so there is no saturation to forecast.");
        }
        Instant now = Instant.ofEpochSecond(history.hour() * LoadHistory.SECONDS_AN_HOUR);
        UtilizationForecastBand band = new UtilizationForecastBand(
                now,
                forecasts.shares(capacityShare, 0, horizon),
                forecasts.shares(capacityShare, -1, horizon),
                forecasts.shares(capacityShare, 1, horizon));
        Forecast.Moment saturation = band.crossing(uncertainty.around(1));
        long view = saturation == null
                ? 0
                : Duration.between(now, saturation.value()).toDays() * 4 / 3;
        List<Forecast.Peak> peaks = pastPeaks(histories, total, capacityShare, band);
        peaks.addAll(band.peaks((int) Math.max(SHORTEST_VIEW_DAYS, Math.min(LONGEST_VIEW_DAYS, view)), uncertainty));
        double growth = forecasts.moves() ? forecasts.weekTotal(DailyLoad.WEEK) / forecasts.weekTotal(0) - 1 : 0;
        return Forecast.ofTrend(
                reason(days.size(), forecasts.moves(), growth, saturation != null),
                saturation,
                saturation == null ? null : capacityShare.resources().get(0),
                objectives(capacityShare, band, bounds, uncertainty),
                Double.isFinite(growth) ? Rounding.round(growth) : 0,
                peaks);
    }

    /** Solves the model at the mix of the hour that matters, which depends in turn on the solution. */
    private static CapacityShare settled(WorkloadForecasts forecasts, int horizon) {
        CapacityShare capacityShare = CapacityShare.of(forecasts.at(0));
        for (int pass = 0; pass < 2; pass++) {
            double[] shares = forecasts.shares(capacityShare, 0, horizon);
            int first = UtilizationForecastBand.firstAbove(shares, 1);
            capacityShare = CapacityShare.of(
                    forecasts.at(first >= 0 ? first : UtilizationForecastBand.busiest(shares, 0, LoadForecast.WEEK)));
        }
        return capacityShare;
    }

    private static Map<String, Forecast.Moment> objectives(
            CapacityShare capacityShare,
            UtilizationForecastBand band,
            List<ResponseTimeBound> bounds,
            CapacityUncertainty uncertainty) {
        Map<String, Forecast.Moment> moments = new LinkedHashMap<>();
        if (bounds.isEmpty()) {
            return moments;
        }
        SolvedLoadRange loadRange = SolvedLoadRange.of(capacityShare.model(), capacityShare.capacity(), bounds);
        for (ResponseTimeBound bound : bounds) {
            Estimate load = loadRange.breaksAt(bound, capacityShare.model(), capacityShare.capacity(), uncertainty);
            Forecast.Moment moment = load == null
                    ? null
                    : band.crossing(load.times(1 / capacityShare.capacity().loadFactor()));
            if (moment != null) {
                moments.merge(bound.workload(), moment, (a, b) -> b.value().isBefore(a.value()) ? b : a);
            }
        }
        return moments;
    }

    /** What the loads of past days would take of today's capacity. */
    private static List<Forecast.Peak> pastPeaks(
            List<float[]> histories, float[] total, CapacityShare capacityShare, UtilizationForecastBand band) {
        double[] shares = new double[LoadHistory.HOURS];
        double[] loads = new double[histories.size()];
        for (int hour = 0; hour < shares.length; hour++) {
            for (int w = 0; w < loads.length; w++) {
                loads[w] = Float.isNaN(histories.get(w)[hour]) ? 0 : histories.get(w)[hour];
            }
            shares[hour] = capacityShare.share(loads);
        }
        List<Forecast.Peak> peaks = new ArrayList<>();
        for (DailyLoad day : DailyLoad.of(total)) {
            int hour = UtilizationForecastBand.busiest(
                    shares, day.index() * DailyLoad.HOURS, (day.index() + 1) * DailyLoad.HOURS);
            peaks.add(new Forecast.Peak(band.at(hour - LoadHistory.HOURS), Rounding.round(shares[hour]), null, null));
        }
        return peaks;
    }

    private static float[] total(List<float[]> histories) {
        float[] total = new float[LoadHistory.HOURS];
        Arrays.fill(total, Float.NaN);
        for (float[] hours : histories) {
            for (int i = 0; i < total.length; i++) {
                if (!Float.isNaN(hours[i])) {
                    total[i] = Float.isNaN(total[i]) ? hours[i] : total[i] + hours[i];
                }
            }
        }
        return total;
    }

    private static String reason(int days, boolean moves, double growth, boolean saturates) {
        if (!moves) {
            return "No growth shows in " + days + " days of history"
                    + (saturates ? ", but the usual peaks exceed today's capacity." : ".");
        }
        String trend = Math.abs(growth) < 0.001
                ? "The mix is changing"
                : "Load is " + (growth > 0 ? "growing " : "falling ")
                        + RoundedNumbers.number(Math.rint(Math.abs(growth) * 1000) / 10) + "% a week";
        return trend + ", by " + days + " days of history" + (saturates ? "." : "; no peak saturates within a year.");
    }
}
