package dev.headroom.ingest.window.series;

import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;

/**
 * Turns a counter's readings into gains.
 *
 * <p>Prometheus reads every fall as a restart, so a dip of 1, or two replicas a moment apart, adds the whole count
 * again. Here a fall is a restart only if the new reading could have been counted from zero. Otherwise the reading is
 * passed over, and if the counter stays down, counting resumes from there with a gap.
 */
final class CounterIncrease {
    private static final int DIPS_TOLERATED = 3;
    private static final double SURGE = 4;

    /** Two scrapes of one process can overtake each other only by as long as a scrape takes. */
    private static final double SLOWEST_SCRAPE_SECONDS = 5;

    enum Step {
        GAINED,
        RESTARTED,
        DIPPED,
        /** It is at a new level, and what it gained on the way is not known. */
        LOST
    }

    private double level;
    private double beforeRestart;
    private double gain;
    private int dips;

    void start(double reading) {
        level = reading;
    }

    double gain() {
        return gain;
    }

    /**
     * Whether a reading that is no restart seems to be another process's: it lies further back than a second scrape could, or it
     * undoes at once what looked like a restart.
     *
     * @param rate the recent gain per second, or NaN
     */
    boolean ofAnotherProcess(double reading, double rate) {
        return level - reading > SLOWEST_SCRAPE_SECONDS * rate
                || reading < 0.95 * level
                || (beforeRestart > 0 && reading >= beforeRestart);
    }

    /** @param usual what it would have gained at its recent rate, or NaN */
    Step advance(double reading, double usual) {
        if (reading >= level) {
            gain = reading - level;
            boolean bouncedBack = beforeRestart > 0 && reading >= beforeRestart && gain > SURGE * SURGE * usual;
            return settle(reading, 0, bouncedBack ? Step.LOST : Step.GAINED);
        }
        if (reading <= level / 10 || reading <= (Double.isNaN(usual) ? level / 2 : SURGE * usual)) {
            gain = reading;
            return settle(reading, level, Step.RESTARTED);
        }
        return ++dips <= DIPS_TOLERATED ? Step.DIPPED : settle(reading, 0, Step.LOST);
    }

    private Step settle(double reading, double fellFrom, Step step) {
        level = reading;
        beforeRestart = fellFrom;
        dips = 0;
        return step;
    }

    void write(BinaryWriter out) {
        out.real(level).real(beforeRestart).number(dips);
    }

    void read(BinaryReader in) {
        level = in.real();
        beforeRestart = in.real();
        dips = in.below(DIPS_TOLERATED + 1);
    }
}
