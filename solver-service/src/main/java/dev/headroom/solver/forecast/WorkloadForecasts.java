package dev.headroom.solver.forecast;

import dev.headroom.queueing.model.Model;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The forecast loads of a model's workloads, for a year from the end of their history. */
final class WorkloadForecasts {
    static final int DAYS = 365;

    private final Model model;
    private final List<@Nullable LoadForecast> forecasts = new ArrayList<>();
    private final double[] current;
    private final boolean moves;

    /** A workload too noisy to show a trend follows the total's, and one with too little history stays as it is. */
    WorkloadForecasts(Model model, List<float[]> histories, LoadTrend total) {
        this.model = model;
        current = model.workloads().values().stream()
                .mapToDouble(WorkloadIntensities::of)
                .toArray();
        boolean anyMoves = total.moves();
        for (float[] hours : histories) {
            LoadTrend own = histories.size() == 1
                    ? total
                    : LoadTrend.of(DailyLoad.of(hours)).orElse(null);
            if (own == null) {
                forecasts.add(null);
            } else {
                anyMoves |= own.moves();
                boolean follows = total.moves() && own.mayFollow(total);
                forecasts.add(LoadForecast.of(hours, own.moves() ? own : follows ? total : own.withoutGrowth()));
            }
        }
        moves = anyMoves;
    }

    boolean moves() {
        return moves;
    }

    /** The total load over the week that starts on a day from now. */
    double weekTotal(int day) {
        return forecasts.stream()
                .filter(Objects::nonNull)
                .mapToDouble(forecast -> forecast.factor(day, 0)
                        * Arrays.stream(forecast.cycle()).sum())
                .sum();
    }

    /** The model at the loads of an hour from now. No load is quite zero, so that every workload's demands show. */
    Model at(int hour) {
        Map<String, Double> loads = new LinkedHashMap<>();
        for (String name : model.workloads().keySet()) {
            LoadForecast forecast = forecasts.get(loads.size());
            loads.put(name, Math.max(1e-9, forecast == null ? current[loads.size()] : forecast.at(hour)));
        }
        return WorkloadIntensities.applied(model, loads);
    }

    /** The share of capacity in every hour; {@code side} is -1 or 1 for the ends of the loads' interval. */
    double[] shares(CapacityShare capacityShare, int side, int days) {
        double[] shares = new double[days * DailyLoad.HOURS];
        double[] factors = new double[current.length];
        double[] loads = current.clone();
        for (int hour = 0; hour < shares.length; hour++) {
            for (int w = 0; w < loads.length; w++) {
                LoadForecast forecast = forecasts.get(w);
                if (forecast != null) {
                    if (hour % DailyLoad.HOURS == 0) {
                        factors[w] = forecast.factor(hour / DailyLoad.HOURS, side);
                    }
                    loads[w] = factors[w] * forecast.cycle()[hour % LoadForecast.WEEK];
                }
            }
            shares[hour] = capacityShare.share(loads);
        }
        return shares;
    }
}
