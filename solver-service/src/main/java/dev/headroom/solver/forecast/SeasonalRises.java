package dev.headroom.solver.forecast;

import java.util.stream.IntStream;

/**
 * The rises that the coming days brought in earlier months and in the last year, as differences of logarithms.
 *
 * @param peaks the logarithm of each day's peak, oldest first
 */
record SeasonalRises(double[] peaks) {
    private static final double MONTH = 30.44;
    private static final int YEAR = 365;

    /** The lesser of the last two months' rises over the week before, so that a single spike counts for nothing. */
    double monthlyRise(int days) {
        double least = Double.POSITIVE_INFINITY;
        for (int months = 1; months <= 2; months++) {
            int start = peaks.length - (int) Math.round(months * MONTH);
            least = Math.min(least, highest(start, start + days) - highest(start - DailyLoad.WEEK, start));
        }
        return least > 0 ? least : 0;
    }

    /** The rise over both the month before and the month after. One that stayed was a step, and is already in today's level. */
    double yearlyRise(int days) {
        int month = (int) MONTH;
        int start = peaks.length - YEAR;
        int after = Math.min(start + days + month, peaks.length - month);
        double rise =
                highest(start, start + days) - Math.max(highest(start - month, start), highest(after, after + month));
        return rise > 0 ? rise : 0;
    }

    /** NaN where none of the days is known. */
    private double highest(int from, int to) {
        return IntStream.range(Math.max(0, from), Math.min(peaks.length, to))
                .mapToDouble(day -> peaks[day])
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }
}
