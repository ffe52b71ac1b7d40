package dev.headroom.solver.forecast;

/** One workload's load in hours to come: its trend, times what each hour of the week has carried relative to it. */
record LoadForecast(Trend trend, double[] cycle) {
    static final int WEEK = Day.WEEK * Day.HOURS;

    static LoadForecast of(float[] hours, Trend trend) {
        double[] seen = new double[WEEK];
        double[] expected = new double[WEEK];
        for (Day day : trend.days()) {
            for (int i = day.index() * Day.HOURS; i < (day.index() + 1) * Day.HOURS; i++) {
                if (!Float.isNaN(hours[i])) {
                    seen[i % WEEK] += hours[i];
                    expected[i % WEEK] += trend.factor((i + 0.5) / Day.HOURS - Day.KEPT);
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
        for (int same = hour % Day.HOURS; same < WEEK; same += Day.HOURS) {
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
        return factor(hour / Day.HOURS, 0) * cycle[hour % WEEK];
    }
}
