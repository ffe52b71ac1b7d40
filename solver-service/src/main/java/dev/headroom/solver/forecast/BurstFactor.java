package dev.headroom.solver.forecast;

/**
 * How far the busiest window of an hour lies above the hour's mean. Busy hours count most, and the last two weeks'.
 *
 * @param highest the load of the present hour's busiest window, less what counting noise explains
 * @param peaks with {@code means}, the weighted sums over past hours
 */
record BurstFactor(double highest, double peaks, double means) {
    static final BurstFactor NONE = new BurstFactor(0, 0, 0);
    private static final double HOURLY_DECAY = 1 - 1.0 / (14 * DailyLoad.HOURS);
    /** The highest of an hour's windows lies about this many standard deviations up by chance alone. */
    private static final double CHANCE = 2.5;

    BurstFactor withWindow(double load, double seconds) {
        return new BurstFactor(Math.max(highest, load - CHANCE * Math.sqrt(load / seconds)), peaks, means);
    }

    BurstFactor afterHour(double mean) {
        return new BurstFactor(
                0, HOURLY_DECAY * peaks + mean * Math.max(mean, highest), HOURLY_DECAY * means + mean * mean);
    }

    double factor() {
        return means > 0 ? peaks / means : 1;
    }
}
