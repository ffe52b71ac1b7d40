package dev.headroom.solver.forecast;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Forecasts the coming peak from the peaks of the last week and the last month. How far each would have erred in this system's own
 * past decides their weights, and the width of the band. The constants stand in for that past while it is short.
 */
final class PeakForecaster {
    private static final int MONTH = 30;

    /** The mean error of the logarithm over a month, from last week's peak, on real traffic. */
    private static final double USUAL_ERROR = 0.1;

    /** How much more last month's peak errs, since it remembers levels that have gone. */
    private static final double MONTH_ERROR = 1.6;

    /** A month's peak tops the last week's by this much even without growth. */
    private static final double USUAL_RISE = 0.03;

    /** Errors grow with this power of the horizon. */
    private static final double ERROR_GROWTH = 0.33;

    /** The usual error counts as so many horizons of a system's own errors. */
    private static final double PRIOR_HORIZONS = 2;

    /** Each day's error counts half as much as that of 90 days later. */
    private static final double DAILY_DECAY = StrictMath.pow(0.5, 1 / 90.0);

    /** A guess that errs an eighth more gets half the weight. */
    private static final double PREFERENCE = 6;

    /** Peaks rise further than they fall, so the lower side is narrower. */
    private static final double LOWER_SIDE = 0.7;

    private static final int FALL_DAYS = 3;
    private static final int GROWTH_DAYS = 35;

    /** The median of the logarithm of a peak, and the mean error of such guesses. */
    private record Guess(double centre, double scale) {}

    private final double[] peaks;
    private final double[] lastWeek;
    private final double[] lastMonth;
    private final double[] weeklyGrowth;

    /** @param peaks the logarithm of each day's peak, oldest first */
    PeakForecaster(double[] peaks) {
        this.peaks = peaks;
        lastWeek = highestOfLast(DailyLoad.WEEK);
        lastMonth = highestOfLast(MONTH);
        weeklyGrowth = new double[peaks.length];
        Arrays.setAll(weeklyGrowth, this::weeklyGrowthAt);
    }

    boolean hasRecentLoad() {
        return peaks.length > 0 && !Double.isNaN(lastWeek[peaks.length - 1]);
    }

    /** A longer horizon holds the shorter ones. The month is the anchor, since a week says little of peaks that come monthly. */
    PeakDistribution within(int days) {
        Guess month = withSeasons(MONTH);
        Guess own = days == MONTH ? month : withSeasons(days);
        DoubleBinaryOperator nested = days < MONTH ? Math::min : Math::max;
        double centre = nested.applyAsDouble(own.centre(), month.centre());
        double scale = nested.applyAsDouble(own.scale(), month.scale());
        // A peak of last month or last year may not come back, and a fall that has just begun is not yet in the week's
        // peak.
        double unproven = Math.max(0, centre - guesses(1, 0, days)[peaks.length - 1]);
        return new PeakDistribution(centre, LOWER_SIDE * Math.hypot(scale, Math.max(unproven, recentFall())), scale);
    }

    /** The median fall of the last days from a week before. */
    private double recentFall() {
        double[] falls = IntStream.range(Math.max(DailyLoad.WEEK, peaks.length - FALL_DAYS), peaks.length)
                .mapToDouble(day -> peaks[day - DailyLoad.WEEK] - peaks[day])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return falls.length == 0 ? 0 : falls[(falls.length - 1) / 2];
    }

    /** A rise that came once may not come again, so it moves the guess halfway and the band reaches to the rest. */
    private Guess withSeasons(int days) {
        Guess plain = fromRecentPeaks(days);
        SeasonalRises seasons = new SeasonalRises(peaks);
        int today = peaks.length - 1;
        double monthly = days < MONTH ? lastWeek[today] + seasons.monthlyRise(days) : plain.centre();
        double centre = Math.max(plain.centre(), monthly);
        double yearly = lastWeek[today] + seasons.yearlyRise(days) - centre;
        // Last year had its chance bumps too. Only one that the band would not have held counts as a season.
        return yearly > PeakDistribution.T_95 * plain.scale()
                ? new Guess(centre + yearly / 2, Math.max(plain.scale(), yearly / 4))
                : new Guess(centre, plain.scale());
    }

    private Guess fromRecentPeaks(int days) {
        double months = (double) days / MONTH;
        double widening = StrictMath.pow(months, ERROR_GROWTH);
        long seen = Arrays.stream(peaks).filter(Double::isFinite).count();
        double usual = USUAL_ERROR * widening * (1 + (double) DailyLoad.WEEK / seen);
        double[] outcomes = highestOfLast(days);
        double rise = USUAL_RISE * Math.min(months, widening);
        double weekError = meanError(guesses(1, rise, days), outcomes, days, usual);
        double monthError = meanError(guesses(0, rise, days), outcomes, days, MONTH_ERROR * usual);
        double[] guesses = guesses(1 / (1 + StrictMath.pow(weekError / monthError, PREFERENCE)), rise, days);
        return new Guess(guesses[peaks.length - 1], meanError(guesses, outcomes, days, usual));
    }

    /** What would have been said on each day. */
    private double[] guesses(double weekWeight, double leastRise, int days) {
        // A service that is starting up multiplies its load, but cannot keep that up. At most it adds its whole load
        // each week.
        double mostRise = StrictMath.log1p((double) days / DailyLoad.WEEK);
        double[] guesses = new double[peaks.length];
        Arrays.setAll(
                guesses,
                day -> weekWeight * lastWeek[day]
                        + (1 - weekWeight) * lastMonth[day]
                        + Math.max(leastRise, Math.min(mostRise, weeklyGrowth[day] * days / DailyLoad.WEEK)));
        return guesses;
    }

    private static double meanError(double[] guesses, double[] outcomes, int days, double usual) {
        double sum = 0;
        double weight = 0;
        for (int day = DailyLoad.WEEK - 1; day + days < guesses.length; day++) {
            double error = Math.abs(outcomes[day + days] - guesses[day]);
            if (!Double.isNaN(error)) {
                sum = DAILY_DECAY * sum + error;
                weight = DAILY_DECAY * weight + 1;
            }
        }
        return (sum + PRIOR_HORIZONS * days * usual) / (weight + PRIOR_HORIZONS * days);
    }

    private double[] highestOfLast(int days) {
        double[] highest = peaks.clone();
        for (int day = 0; day < peaks.length; day++) {
            for (int earlier = Math.max(0, day - days + 1); earlier < day; earlier++) {
                if (peaks[earlier] > highest[day] || Double.isNaN(highest[day])) {
                    highest[day] = peaks[earlier];
                }
            }
        }
        return highest;
    }

    /** The median rise from a week before, as far as the days agree that there is one. A step moves too few days to count. */
    private double weeklyGrowthAt(int day) {
        double[] rises = new double[GROWTH_DAYS];
        int count = 0;
        double votes = 0;
        for (int each = Math.max(DailyLoad.WEEK, day - GROWTH_DAYS + 1); each <= day; each++) {
            double rise = peaks[each] - peaks[each - DailyLoad.WEEK];
            if (!Double.isNaN(rise)) {
                rises[count++] = rise;
                votes += Math.signum(rise);
            }
        }
        if (votes <= 0) {
            return 0;
        }
        Arrays.sort(rises, 0, count);
        double agreement = votes / (count + 2);
        return rises[count / 2] * agreement * agreement;
    }
}
