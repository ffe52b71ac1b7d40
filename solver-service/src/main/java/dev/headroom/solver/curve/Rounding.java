package dev.headroom.solver.curve;

import dev.headroom.contracts.Estimate;
import org.jspecify.annotations.Nullable;

/** Keeps records short, and free of what JSON cannot say. */
public final class Rounding {
    private static final int KEPT = 5;

    private Rounding() {}

    public static double round(double value) {
        if (value == 0 || !Double.isFinite(value)) {
            return value;
        }
        int places = KEPT - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
        if (places < 0 || places > 22) {
            return places < 0 ? Math.rint(value) : 0;
        }
        double scale = 1;
        for (int i = 0; i < places; i++) {
            scale *= 10;
        }
        return Math.rint(value * scale) / scale;
    }

    public static @Nullable Double orNull(@Nullable Double value) {
        return value == null || !Double.isFinite(value) ? null : round(value);
    }

    public static Estimate round(Estimate estimate) {
        return new Estimate(round(estimate.value()), round(estimate.low()), orNull(estimate.high()));
    }
}
