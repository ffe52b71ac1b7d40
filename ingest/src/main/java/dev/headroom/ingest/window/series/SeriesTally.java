package dev.headroom.ingest.window.series;

import dev.headroom.contracts.config.Signal;
import dev.headroom.ingest.window.batch.BinaryReader;
import dev.headroom.ingest.window.batch.BinaryWriter;
import org.jspecify.annotations.Nullable;

/** What the series of one cell add up to in one window. Tallies of different shards add. */
public final class SeriesTally {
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
    public void add(double mean, double share) {
        sum += mean * share;
        presence += share;
        max = Math.max(max, mean);
    }

    public void addWeighted(double value, double by) {
        weighted += value * by;
        weight += by;
    }

    void addUnknown(double recentValue) {
        unknown++;
        unknownSum += Double.isNaN(recentValue) ? UNMEASURED : recentValue;
    }

    /** Series that were beyond a limit, and may have been of any size. */
    public void addRefused() {
        addUnknown(Double.POSITIVE_INFINITY);
    }

    public boolean hasRefused() {
        return unknownSum == Double.POSITIVE_INFINITY;
    }

    void addLost() {
        lost++;
    }

    public SeriesTally plus(SeriesTally other) {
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
    public void multiply(double factor) {
        sum *= factor;
        presence *= factor;
    }

    public double sum() {
        return sum;
    }

    /** The mean number of series that reported. */
    public double presence() {
        return presence;
    }

    /** Whether no series reported here, and none should have. */
    public boolean isAbsent() {
        return presence == 0 && unknown == 0 && lost == 0;
    }

    /**
     * The series combined, or null where too much is unknown.
     *
     * @param covered the share of the window in which the source reported anything for this quantity
     */
    public @Nullable Double value(Signal.Combine combine, double covered) {
        if (combine == Signal.Combine.MEAN && weight > 0) {
            return weighted / weight;
        }
        if (presence == 0 || covered < SeriesBuffer.ENOUGH || (unknown > 0 && unknownSum > NEGLIGIBLE * sum)) {
            return null;
        }
        return switch (combine) {
            case SUM -> sum / Math.min(1, covered);
            case MEAN -> sum / presence;
            case MAX -> max;
            case COUNT -> presence / Math.min(1, covered) + unknown;
        };
    }

    public void write(BinaryWriter out) {
        out.real(sum)
                .real(presence)
                .real(max)
                .real(weighted)
                .real(weight)
                .real(unknownSum)
                .number(unknown)
                .number(lost);
    }

    public static SeriesTally read(BinaryReader in) {
        SeriesTally tally = new SeriesTally();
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
