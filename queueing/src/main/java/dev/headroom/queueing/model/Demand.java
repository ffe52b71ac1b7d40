package dev.headroom.queueing.model;

import dev.headroom.queueing.api.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What one request asks of one resource.
 *
 * @param variance of one visit's service time; exponential when absent
 * @param queueing how much of the theoretical wait the request really feels: its residence time is the demand plus
 *     this factor times the wait
 * @param awaited the share of that residence time that delays the answer; the rest is done beside or after it
 */
public record Demand(
        double visits, double serviceTime, @Nullable Double variance, double queueing, double awaited) {
    @Internal
    public Demand {}

    public static Demand of(double seconds) {
        return of(1, seconds);
    }

    public static Demand of(double visits, double serviceTime) {
        return new Demand(visits, serviceTime, null, 1, 1);
    }

    public double seconds() {
        return visits * serviceTime;
    }

    public Demand withVariance(double value) {
        return new Demand(visits, serviceTime, value, queueing, awaited);
    }

    public Demand withQueueing(double value) {
        return new Demand(visits, serviceTime, variance, value, awaited);
    }

    public Demand withAwaited(double value) {
        return new Demand(visits, serviceTime, variance, queueing, value);
    }

    /** The squared coefficient of variation of one visit: 1 is exponential, 0 constant. */
    public double variability() {
        return variance == null || serviceTime == 0 ? 1 : variance / serviceTime / serviceTime;
    }

    /** The same for all visits together. A fraction of a visit is made by chance. */
    @Internal
    public double totalVariability() {
        double chance = visits - Math.floor(visits);
        return (visits * variability() + chance * (1 - chance)) / (visits * visits);
    }

    /** The mean rest of the visit that is under way at a random moment. */
    @Internal
    public double residualTime() {
        return serviceTime * (1 + variability()) / 2;
    }

    /** {@code factor} times as many of the same visits. */
    public Demand repeated(double factor) {
        return new Demand(visits * factor, serviceTime, variance, queueing, awaited);
    }

    /**
     * The visits of both, at their mean service time, with this one's queueing. They are taken to be exponential unless
     * either has a variance.
     */
    Demand plus(Demand other) {
        double all = visits + other.visits;
        double seconds = seconds() + other.seconds();
        if (other.visits == 0) {
            return this;
        }
        double mean = seconds / all;
        double spread = (visits * squaresAround(mean) + other.visits * other.squaresAround(mean)) / all;
        return new Demand(
                all,
                mean,
                variance == null && other.variance == null ? null : spread,
                queueing,
                seconds == 0 ? awaited : awaited + (other.awaited - awaited) * (other.seconds() / seconds));
    }

    private double squaresAround(double mean) {
        return variability() * serviceTime * serviceTime + (serviceTime - mean) * (serviceTime - mean);
    }

    /** The same visits, each {@code factor} times as long. */
    public Demand times(double factor) {
        return new Demand(
                visits, serviceTime * factor, variance == null ? null : variance * factor * factor, queueing, awaited);
    }
}
