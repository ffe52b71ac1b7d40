package dev.headroom.builder.uncertainty;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.contracts.Estimate;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One reason why a limit may lie elsewhere. Reasons are independent, so each side adds up in squares.
 *
 * @param down with {@code up}, how far it alone would move the ends of the 90% interval, in logarithms
 * @param words made only for the few doubts that are named
 * @param remedy what would remove it; null where that is a heavier load
 */
record UncertaintySource(
        double down,
        double up,
        Supplier<String> words,
        @Nullable String remedy) {
    UncertaintySource(double down, double up, String words, @Nullable String remedy) {
        this(down, up, () -> words, remedy);
    }

    double size() {
        return down + up;
    }

    /** The interval around 1 that some doubts leave. */
    static Estimate combined(List<UncertaintySource> uncertainties) {
        double downSquares = 0;
        double upSquares = 0;
        for (UncertaintySource uncertainty : uncertainties) {
            downSquares += Statistics.square(uncertainty.down);
            upSquares += Statistics.square(uncertainty.up);
        }
        double high = Math.exp(Math.sqrt(upSquares));
        return new Estimate(
                1,
                Statistics.orZero(Math.exp(-Math.sqrt(downSquares))),
                Double.isFinite(high) ? Double.valueOf(high) : null);
    }
}
