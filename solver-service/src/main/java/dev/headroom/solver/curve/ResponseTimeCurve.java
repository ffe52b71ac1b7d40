package dev.headroom.solver.curve;

import java.util.List;

/**
 * Response times at rising loads. Between points the reciprocal is interpolated, which is exact for a single queue.
 *
 * @param seconds as many as were bounded, from the first load on
 */
public record ResponseTimeCurve(List<Double> loads, List<Double> seconds) {

    /** Infinite beyond the last point. */
    public double at(double load) {
        for (int i = 0; i < seconds.size(); i++) {
            if (load <= loads.get(i) * (1 + 1e-9)) {
                if (i == 0 || seconds.get(i - 1) <= 0 || seconds.get(i) <= 0) {
                    return seconds.get(i);
                }
                double part = (load - loads.get(i - 1)) / (loads.get(i) - loads.get(i - 1));
                return 1 / ((1 - part) / seconds.get(i - 1) + part / seconds.get(i));
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    /** The load at which the line first exceeds a time: 0 if it starts above, and infinite if it never does. */
    double crosses(double limit) {
        for (int i = 0; i < seconds.size(); i++) {
            if (seconds.get(i) > limit) {
                if (i == 0) {
                    return 0;
                }
                double before = 1 / Math.max(Double.MIN_NORMAL, seconds.get(i - 1));
                double part = (before - 1 / limit) / (before - 1 / seconds.get(i));
                return loads.get(i - 1) + part * (loads.get(i) - loads.get(i - 1));
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
