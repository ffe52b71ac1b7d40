package dev.headroom.solver.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One shape of growth, fitted to daily levels that have a constant of their own for each day of the week.
 *
 * <p>The level is {@code ln(1 + shape * rate * t) / shape}, the family of Box and Cox (1964): compound at shape 0 and
 * a straight line at 1. It is fitted by Gauss-Newton steps on values less their weekday's mean.
 *
 * @param rate relative growth a day, as of now
 * @param stepDay the index of the day from which {@code step} is added; beyond all days where there is none
 * @param precision the sum of squares that the rate's variance is divided by; 0 where the rate was held at 0
 */
record GrowthCurve(double shape, double rate, int stepDay, double step, double precision, double[] residuals) {
    static final int NO_STEP = Integer.MAX_VALUE;
    private static final int STEPS = 6;
    private static final double FLOOR = 0.02;

    static GrowthCurve fit(List<DailyLoad> days, double shape, int stepDay, boolean grows) {
        double[] after = withinWeekdays(days, day -> day.index() >= stepDay ? 1 : 0);
        double size = dot(after, after);
        GrowthCurve growth = new GrowthCurve(shape, 0, stepDay, 0, 0, new double[0]);
        for (int pass = 0; ; pass++) {
            GrowthCurve guess = growth;
            double[] left = withinWeekdays(days, day -> day.level() - guess.curve(day.time()));
            double[] slope = withinWeekdays(days, day -> guess.sensitivity(day.time()));
            double step = remove(left, after, size);
            remove(slope, after, size);
            double precision = grows ? dot(slope, slope) : 0;
            if (precision < 1e-9 || pass == (shape == 0 ? 1 : STEPS)) {
                return new GrowthCurve(shape, guess.rate, stepDay, step, precision, left);
            }
            double rate = guess.rate + dot(slope, left) / precision;
            // A steeper line would start below zero, so each step goes at most halfway there.
            double steepest = (1 - FLOOR) / (shape * -days.get(0).time());
            growth = new GrowthCurve(shape, Math.min(rate, (guess.rate + steepest) / 2), stepDay, 0, 0, left);
        }
    }

    /** The logarithm of the level at a time in days from now, up to a constant. */
    double level(double time) {
        return curve(time) + (time + DailyLoad.KEPT >= stepDay ? step : 0);
    }

    /** The derivative of the level by the rate. */
    double sensitivity(double time) {
        return time / Math.max(FLOOR, 1 + bend(time));
    }

    double squaredError() {
        return dot(residuals, residuals) + 1e-12;
    }

    private double curve(double time) {
        return shape == 0 || rate <= 0 ? rate * time : StrictMath.log(Math.max(FLOOR, 1 + bend(time))) / shape;
    }

    /** A decline is always compound, so that it never passes zero. */
    private double bend(double time) {
        return shape * Math.max(0, rate) * time;
    }

    /** Takes from {@code values} what {@code other} explains, and returns the coefficient. */
    private static double remove(double[] values, double[] other, double size) {
        double coefficient = size < 1e-9 ? 0 : dot(values, other) / size;
        Arrays.setAll(values, i -> values[i] - coefficient * other[i]);
        return coefficient;
    }

    private static double[] withinWeekdays(List<DailyLoad> days, ToDoubleFunction<DailyLoad> value) {
        double[] values = new double[days.size()];
        double[] sums = new double[DailyLoad.WEEK];
        int[] counts = new int[DailyLoad.WEEK];
        for (int i = 0; i < values.length; i++) {
            values[i] = value.applyAsDouble(days.get(i));
            sums[days.get(i).weekday()] += values[i];
            counts[days.get(i).weekday()]++;
        }
        Arrays.setAll(
                values,
                i -> values[i]
                        - sums[days.get(i).weekday()] / counts[days.get(i).weekday()]);
        return values;
    }

    private static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }
}
