package dev.headroom.queueing.model;

import org.jspecify.annotations.Nullable;

/**
 * What one request asks of one resource.
 *
 * @param variance of one visit's service time; exponential when absent
 * @param queueing how much of the theoretical wait the request really feels: its residence time is the demand plus
 *     this factor times the wait
 */
public record Demand(
        double visits, double serviceTime, @Nullable Double variance, double queueing) {
    public static Demand of(double seconds) {
        return of(1, seconds);
    }

    public static Demand of(double visits, double serviceTime) {
        return new Demand(visits, serviceTime, null, 1);
    }

    public double seconds() {
        return visits * serviceTime;
    }

    public Demand withVariance(double value) {
        return new Demand(visits, serviceTime, value, queueing);
    }

    public Demand withQueueing(double value) {
        return new Demand(visits, serviceTime, variance, value);
    }

    /** The same visits, each {@code factor} times as long. */
    public Demand times(double factor) {
        return new Demand(visits, serviceTime * factor, variance == null ? null : variance * factor * factor, queueing);
    }
}
