package dev.headroom.solver.forecast;

import java.util.ArrayList;
import java.util.List;

/**
 * One 24-hour block of a load history, counted back from its end.
 *
 * @param index 0 for the oldest block that a full history holds
 * @param level the logarithm of its load over the usual load of the same hours
 */
record DailyLoad(int index, double level) {
    static final int HOURS = 24;
    static final int WEEK = 7;
    static final int KEPT = LoadHistory.HOURS / HOURS;
    private static final int LEAST_HOURS = 18;

    /** Days from now to its middle, which is negative. */
    double time() {
        return index + 0.5 - KEPT;
    }

    int weekday() {
        return index % WEEK;
    }

    /** The blocks that have most of their hours, and some load. */
    static List<DailyLoad> of(float[] hours) {
        double[] usual = new double[HOURS];
        int[] counts = new int[HOURS];
        for (int i = 0; i < hours.length; i++) {
            if (!Float.isNaN(hours[i])) {
                usual[i % HOURS] += hours[i];
                counts[i % HOURS]++;
            }
        }
        List<DailyLoad> days = new ArrayList<>();
        for (int day = 0; day < KEPT; day++) {
            double seen = 0;
            double expected = 0;
            int present = 0;
            for (int hour = 0; hour < HOURS; hour++) {
                if (!Float.isNaN(hours[day * HOURS + hour])) {
                    seen += hours[day * HOURS + hour];
                    expected += usual[hour] / counts[hour];
                    present++;
                }
            }
            if (present >= LEAST_HOURS && seen > 0) {
                days.add(new DailyLoad(day, StrictMath.log(seen / expected)));
            }
        }
        return days;
    }
}
