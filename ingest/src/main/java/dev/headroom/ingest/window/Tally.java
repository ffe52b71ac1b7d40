package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Signal;
import org.jspecify.annotations.Nullable;

/** What the series of one cell add up to in one window. Tallies of different shards add. */
final class Tally {
    /** Series without data are overlooked while they lately made up less than this share of the sum. */
    private static final double NEGLIGIBLE = 0.02;

    /** Stands for the size of a series that has never had a value. */
    private static final double UNMEASURED = 1e100;

    private double sum;
    private double presence;
    private double max;
    private double weighted;
    private double weight;
    private double unknownSum;
    private int unknown;
    private int lost;

    /** A series with its mean over the share of the window in which it existed. */
    void add(double mean, double share) {
        sum += mean * share;
        presence += share;
        max = Math.max(max, mean);
    }

    void addWeighted(double value, double by) {
        weighted += value * by;
        weight += by;
    }

    void addUnknown(double recentValue) {
        unknown++;
        unknownSum += Double.isNaN(recentValue) ? UNMEASURED : recentValue;
    }

    /** Series that were beyond a limit, and may have been of any size. */
    void addRefused() {
        addUnknown(Double.POSITIVE_INFINITY);
    }

    boolean hasRefused() {
        return unknownSum == Double.POSITIVE_INFINITY;
    }

    void addLost() {
        lost++;
    }

    Tally plus(Tally other) {
        sum += other.sum;
        presence += other.presence;
        max = Math.max(max, other.max);
        weighted += other.weighted;
        weight += other.weight;
        unknownSum += other.unknownSum;
        unknown += other.unknown;
        lost += other.lost;
        return this;
    }

    /** As if there were more series like these: sums and counts grow, and means stay. */
    void multiply(double factor) {
        sum *= factor;
        presence *= factor;
    }

    double sum() {
        return sum;
    }

    /** The mean number of series that reported. */
    double presence() {
        return presence;
    }

    /** Whether no series reported here, and none should have. */
    boolean isAbsent() {
        return presence == 0 && unknown == 0 && lost == 0;
    }

    /**
     * The series combined, or null where too much is unknown.
     *
     * @param covered the share of the window in which the source reported anything for this quantity
     */
    @Nullable
    Double value(Signal.Combine combine, double covered) {
        if (combine == Signal.Combine.MEAN && weight > 0) {
            return weighted / weight;
        }
        if (presence == 0 || covered < Track.ENOUGH || (unknown > 0 && unknownSum > NEGLIGIBLE * sum)) {
            return null;
        }
        return switch (combine) {
            case SUM -> sum / Math.min(1, covered);
            case MEAN -> sum / presence;
            case MAX -> max;
            case COUNT -> presence / Math.min(1, covered) + unknown;
        };
    }

    void write(WireWriter out) {
        out.real(sum)
                .real(presence)
                .real(max)
                .real(weighted)
                .real(weight)
                .real(unknownSum)
                .number(unknown)
                .number(lost);
    }

    static Tally read(WireReader in) {
        Tally tally = new Tally();
        tally.sum = in.real();
        tally.presence = in.real();
        tally.max = in.real();
        tally.weighted = in.real();
        tally.weight = in.real();
        tally.unknownSum = in.real();
        tally.unknown = in.below(Integer.MAX_VALUE);
        tally.lost = in.below(Integer.MAX_VALUE);
        return tally;
    }
}
