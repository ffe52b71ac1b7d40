package dev.headroom.solver.forecast;

/** One workload's load in hours to come: its trend, times what each hour of the week has carried relative to it. */
record LoadForecast(LoadTrend trend, double[] cycle) {
    static final int WEEK = DailyLoad.WEEK * DailyLoad.HOURS;

    static LoadForecast of(float[] hours, LoadTrend trend) {
        double[] seen = new double[WEEK];
        double[] expected = new double[WEEK];
        for (DailyLoad day : trend.days()) {
            for (int i = day.index() * DailyLoad.HOURS; i < (day.index() + 1) * DailyLoad.HOURS; i++) {
                if (!Float.isNaN(hours[i])) {
                    seen[i % WEEK] += hours[i];
                    expected[i % WEEK] += trend.factor((i + 0.5) / DailyLoad.HOURS - DailyLoad.KEPT);
                }
            }
        }
        double[] cycle = new double[WEEK];
        for (int hour = 0; hour < WEEK; hour++) {
            cycle[hour] = expected[hour] > 0 ? seen[hour] / expected[hour] : onOtherDays(hour, seen, expected);
        }
        return new LoadForecast(trend, cycle);
    }

    private static double onOtherDays(int hour, double[] seen, double[] expected) {
        double load = 0;
        double weight = 0;
        for (int same = hour % DailyLoad.HOURS; same < WEEK; same += DailyLoad.HOURS) {
            load += seen[same];
            weight += expected[same];
        }
        return weight > 0 ? load / weight : 0;
    }

    /** What the cycle is multiplied by on a day from now; {@code side} is -1 or 1 for the ends of the interval. */
    double factor(int day, int side) {
        double time = day + 0.5;
        return trend.factor(time) * (side == 0 ? 1 : StrictMath.exp(side * trend.spread(time)));
    }

    double at(int hour) {
        return factor(hour / DailyLoad.HOURS, 0) * cycle[hour % WEEK];
    }
}
