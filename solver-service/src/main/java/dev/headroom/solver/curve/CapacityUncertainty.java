package dev.headroom.solver.curve;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Baseline;
import java.util.List;
import java.util.Locale;

/**
 * How far a baseline's answers may be off.
 *
 * @param low with {@code high}, the 90% interval of capacity as multiples of its value; {@code high} may be infinite
 * @param responseTime the relative error of response times on held-out windows
 */
public record CapacityUncertainty(double low, double high, double responseTime) {
    private static final double LEAST_ERROR = 0.05;
    private static final double MOST_ERROR = 1;
    private static final double LEAST_LOW = 0.01;

    public CapacityUncertainty {
        low = Math.max(LEAST_LOW, Math.min(1, low));
        high = Math.max(1, high);
    }

    public static CapacityUncertainty of(Estimate capacity, List<Baseline.Check> checks) {
        double error = checks.stream()
                .filter(check -> check.measure().toLowerCase(Locale.ROOT).contains("response"))
                .mapToDouble(check -> Math.abs(check.error()))
                .filter(Double::isFinite)
                .max()
                .orElse(MOST_ERROR / 2);
        Double high = capacity.high();
        return new CapacityUncertainty(
                capacity.low() / capacity.value(),
                high == null ? Double.POSITIVE_INFINITY : high / capacity.value(),
                Math.max(LEAST_ERROR, Math.min(MOST_ERROR, error)));
    }

    /** A load at which something fills, with this doubt around it. */
    public Estimate around(double load) {
        return Rounding.round(new Estimate(load, load * low, load * high));
    }
}
