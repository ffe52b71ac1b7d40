package dev.headroom.contracts;

import org.jspecify.annotations.Nullable;

/** A value with its 90% interval. A null {@code high} means that no upper bound is known. */
public record Estimate(double value, double low, @Nullable Double high) {
    public static Estimate exactly(double value) {
        return new Estimate(value, value, value);
    }

    public Estimate times(double factor) {
        return new Estimate(value * factor, low * factor, high == null ? null : high * factor);
    }
}
