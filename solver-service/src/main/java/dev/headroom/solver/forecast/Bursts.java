package dev.headroom.solver.forecast;

/**
 * How far the busiest window of an hour lies above the hour's mean. Busy hours count most, and the last two weeks'.
 *
 * @param highest the load of the present hour's busiest window, less what counting noise explains
 * @param peaks with {@code means}, the weighted sums over past hours
 */
record Bursts(double highest, double peaks, double means) {
    static final Bursts NONE = new Bursts(0, 0, 0);
    private static final double HOURLY_DECAY = 1 - 1.0 / (14 * Day.HOURS);
    /** The highest of an hour's windows lies about this many standard deviations up by chance alone. */
    private static final double CHANCE = 2.5;

    Bursts withWindow(double load, double seconds) {
        return new Bursts(Math.max(highest, load - CHANCE * Math.sqrt(load / seconds)), peaks, means);
    }

    Bursts afterHour(double mean) {
        return new Bursts(0, HOURLY_DECAY * peaks + mean * Math.max(mean, highest), HOURLY_DECAY * means + mean * mean);
    }

    double factor() {
        return means > 0 ? peaks / means : 1;
    }
}
