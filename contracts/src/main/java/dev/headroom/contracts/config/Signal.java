package dev.headroom.contracts.config;

import java.util.List;
import java.util.stream.Stream;

/**
 * A quantity over time: the matching series combined, times {@code scale}, divided by the mean of {@code over}.
 * Without series it is the constant {@code scale}.
 */
public record Signal(List<Selector> series, double scale, Combine combine, List<Selector> over) {
    public enum Combine {
        SUM,
        MEAN,
        MAX,
        /** How many series there are, whatever their values: replicas, or cores. */
        COUNT
    }

    public Signal {
        series = List.copyOf(series);
        over = List.copyOf(over);
    }

    public static Signal constant(double value) {
        return new Signal(List.of(), value, Combine.SUM, List.of());
    }

    /** Those of its series and of its divisor. */
    public Stream<Selector> selectors() {
        return Stream.concat(series.stream(), over.stream());
    }

    public boolean isConstant() {
        return series.isEmpty();
    }
}
