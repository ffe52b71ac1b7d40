package dev.headroom.solver.curve;

import dev.headroom.contracts.Estimate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Keeps records short, and free of what JSON cannot say. */
public final class Rounding {
    private static final int KEPT = 5;
    private static final double DIGITS_A_BIT = Math.log10(2);

    /** All that a double holds exactly. */
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

    private Rounding() {}

    public static double round(double value) {
        if (value == 0 || !Double.isFinite(value)) {
            return value;
        }
        int places = places(Math.abs(value));
        if (places < 0 || places >= POWERS_OF_TEN.length) {
            return places < 0 ? Math.rint(value) : 0;
        }
        return Math.rint(value * POWERS_OF_TEN[places]) / POWERS_OF_TEN[places];
    }

    /** The decimal places that keep so many digits. A logarithm would take several times as long as the table. */
    private static int places(double size) {
        int places = KEPT - 1 - (int) Math.floor(Math.getExponent(size) * DIGITS_A_BIT);
        boolean oneTooMany =
                places >= 0 && places < POWERS_OF_TEN.length && size * POWERS_OF_TEN[places] >= POWERS_OF_TEN[KEPT];
        return oneTooMany ? places - 1 : places;
    }

    public static @Nullable Double orNull(@Nullable Double value) {
        return value == null || !Double.isFinite(value) ? null : round(value);
    }

    public static Estimate round(Estimate estimate) {
        return new Estimate(round(estimate.value()), round(estimate.low()), orNull(estimate.high()));
    }
}
