package dev.headroom.solver.forecast;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Forecast;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.Rounding;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The share of capacity in each hour to come, with the ends of the interval that the loads' forecast gives it. */
record UtilizationForecastBand(Instant start, double[] shares, double[] lows, double[] highs) {
    private static final int LONGEST_DAILY_VIEW = 63;

    /** The first hour above a share, or -1. */
    static int firstAbove(double[] shares, double limit) {
        return IntStream.range(0, shares.length)
                .filter(hour -> shares[hour] > limit)
                .findFirst()
                .orElse(-1);
    }

    static int busiest(double[] shares, int from, int to) {
        int busiest = from;
        for (int hour = from; hour < to; hour++) {
            busiest = shares[hour] > shares[busiest] ? hour : busiest;
        }
        return busiest;
    }

    /** When the share first passes a limit. The doubts about the load and about the limit add as independent errors. */
    Forecast.@Nullable Moment crossing(Estimate limit) {
        int hour = firstAbove(shares, limit.value());
        if (hour < 0) {
            return null;
        }
        if (limit.value() <= 0) {
            return new Forecast.Moment(at(hour), at(hour), at(hour));
        }
        Double high = limit.high();
        double below = StrictMath.log(limit.value() / limit.low());
        double above = high == null ? Double.POSITIVE_INFINITY : StrictMath.log(high / limit.value());
        int early = IntStream.range(0, hour)
                .filter(h -> highs[h] > limit.low() && widened(h, highs, below) > limit.value())
                .findFirst()
                .orElse(hour);
        int late = IntStream.range(hour, shares.length)
                .filter(h -> lows[h] > limit.value() && widened(h, lows, above) > limit.value())
                .findFirst()
                .orElse(-1);
        return new Forecast.Moment(at(hour), at(early), late < 0 ? null : at(late));
    }

    /** The busiest hour of each day, or of each week in a long view. */
    List<Forecast.Peak> peaks(int days, CapacityUncertainty uncertainty) {
        int span = days > LONGEST_DAILY_VIEW ? LoadForecast.WEEK : DailyLoad.HOURS;
        List<Forecast.Peak> peaks = new ArrayList<>();
        for (int from = 0; from + span <= Math.min(shares.length, days * DailyLoad.HOURS); from += span) {
            int hour = busiest(shares, from, from + span);
            if (shares[hour] > 0 && Double.isFinite(highs[hour])) {
                peaks.add(new Forecast.Peak(
                        at(hour),
                        Rounding.round(shares[hour]),
                        Rounding.orNull(widened(hour, lows, StrictMath.log(uncertainty.high()))),
                        Rounding.orNull(widened(hour, highs, StrictMath.log(uncertainty.low())))));
            }
        }
        return peaks;
    }

    private double widened(int hour, double[] end, double otherDoubt) {
        double own = StrictMath.log(end[hour] / shares[hour]);
        return shares[hour] * StrictMath.exp((end == highs ? 1 : -1) * StrictMath.hypot(own, otherDoubt));
    }

    /** The middle of an hour from now. */
    Instant at(int hour) {
        return start.plus(Duration.ofMinutes(60L * hour + 30));
    }
}
