package dev.headroom.solver.forecast;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.TrafficEvent;
import dev.headroom.contracts.projection.Figures;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.Bound;
import dev.headroom.solver.curve.Digits;
import dev.headroom.solver.curve.Doubt;
import dev.headroom.solver.curve.Sketch;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Feeds forecasts of load through a model: to find the first busy hour that is too much, and the chance that one comes. */
public final class Forecaster {
    private static final int SHORTEST_VIEW_DAYS = 28;
    private static final int LONGEST_VIEW_DAYS = 182;

    private Forecaster() {}

    /** @param events past ones are taken out of the history, so that they cannot pass for growth, and coming ones are judged */
    public static Forecast forecast(
            LoadHistory measured, Model model, List<Bound> bounds, Doubt doubt, List<TrafficEvent> events) {
        LoadHistory history = measured.without(events);
        Forecast trend = alongTrend(history, model, bounds, doubt);
        return SaturationRisk.of(history, model, bounds, doubt)
                .map(risk -> risk.addedTo(trend, events))
                .orElse(trend);
    }

    private static Forecast alongTrend(LoadHistory history, Model model, List<Bound> bounds, Doubt doubt) {
        List<float[]> histories =
                model.workloads().keySet().stream().map(history::hours).toList();
        float[] total = total(histories);
        List<Day> days = Day.of(total);
        Optional<Trend> trend = Trend.of(days);
        if (trend.isEmpty()) {
            return Forecast.none("Too little history to forecast: " + days.size() + " of the " + Trend.LEAST_DAYS
                    + " days that it takes to tell growth from a weekly cycle.");
        }
        Future future = new Future(model, histories, trend.get());
        int horizon = future.moves() ? Future.DAYS : SHORTEST_VIEW_DAYS;
        Pressure pressure = settled(future, horizon);
        if (pressure.resources().isEmpty()) {
            return Forecast.none("Nothing in the model fills, so there is no saturation to forecast.");
        }
        Instant now = Instant.ofEpochSecond(history.hour() * LoadHistory.SECONDS_AN_HOUR);
        Fan fan = new Fan(
                now,
                future.shares(pressure, 0, horizon),
                future.shares(pressure, -1, horizon),
                future.shares(pressure, 1, horizon));
        Forecast.Moment saturation = fan.crossing(doubt.around(1));
        long view = saturation == null
                ? 0
                : Duration.between(now, saturation.value()).toDays() * 4 / 3;
        List<Forecast.Peak> peaks = pastPeaks(histories, total, pressure, fan);
        peaks.addAll(fan.peaks((int) Math.max(SHORTEST_VIEW_DAYS, Math.min(LONGEST_VIEW_DAYS, view)), doubt));
        double growth = future.moves() ? future.weekTotal(Day.WEEK) / future.weekTotal(0) - 1 : 0;
        return Forecast.ofTrend(
                reason(days.size(), future.moves(), growth, saturation != null),
                saturation,
                saturation == null ? null : pressure.resources().get(0),
                objectives(pressure, fan, bounds, doubt),
                Double.isFinite(growth) ? Digits.round(growth) : 0,
                peaks);
    }

    /** Solves the model at the mix of the hour that matters, which depends in turn on the solution. */
    private static Pressure settled(Future future, int horizon) {
        Pressure pressure = Pressure.of(future.at(0));
        for (int pass = 0; pass < 2; pass++) {
            double[] shares = future.shares(pressure, 0, horizon);
            int first = Fan.firstAbove(shares, 1);
            pressure = Pressure.of(future.at(first >= 0 ? first : Fan.busiest(shares, 0, LoadForecast.WEEK)));
        }
        return pressure;
    }

    private static Map<String, Forecast.Moment> objectives(
            Pressure pressure, Fan fan, List<Bound> bounds, Doubt doubt) {
        Map<String, Forecast.Moment> moments = new LinkedHashMap<>();
        if (bounds.isEmpty()) {
            return moments;
        }
        Sketch sketch = Sketch.of(pressure.model(), pressure.capacity(), bounds);
        for (Bound bound : bounds) {
            Estimate load = sketch.breaksAt(bound, pressure.model(), pressure.capacity(), doubt);
            Forecast.Moment moment = load == null
                    ? null
                    : fan.crossing(load.times(1 / pressure.capacity().loadFactor()));
            if (moment != null) {
                moments.merge(bound.workload(), moment, (a, b) -> b.value().isBefore(a.value()) ? b : a);
            }
        }
        return moments;
    }

    /** What the loads of past days would take of today's capacity. */
    private static List<Forecast.Peak> pastPeaks(List<float[]> histories, float[] total, Pressure pressure, Fan fan) {
        double[] shares = new double[LoadHistory.HOURS];
        double[] loads = new double[histories.size()];
        for (int hour = 0; hour < shares.length; hour++) {
            for (int w = 0; w < loads.length; w++) {
                loads[w] = Float.isNaN(histories.get(w)[hour]) ? 0 : histories.get(w)[hour];
            }
            shares[hour] = pressure.share(loads);
        }
        List<Forecast.Peak> peaks = new ArrayList<>();
        for (Day day : Day.of(total)) {
            int hour = Fan.busiest(shares, day.index() * Day.HOURS, (day.index() + 1) * Day.HOURS);
            peaks.add(new Forecast.Peak(fan.at(hour - LoadHistory.HOURS), Digits.round(shares[hour]), null, null));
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
                        + Figures.number(Math.rint(Math.abs(growth) * 1000) / 10) + "% a week";
        return trend + ", by " + days + " days of history" + (saturates ? "." : "; no peak saturates within a year.");
    }
}
