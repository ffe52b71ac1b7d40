package dev.headroom.queueing.distribution;

import java.util.List;
import java.util.function.UnaryOperator;

/** A time, as a mixture of parts of which three moments are known. Each part is taken to be a shifted gamma. */
public record TimeDistribution(List<Part> parts) {
    private static final int HALVINGS = 50;

    public TimeDistribution {
        parts = List.copyOf(parts);
    }

    /** The weights of a distribution's parts add up to 1. */
    public record Part(double weight, Moments moments) {}

    public static TimeDistribution of(Moments moments) {
        return new TimeDistribution(List.of(new Part(1, moments)));
    }

    /** The parts, as they count in a mixture where this distribution has a weight. */
    public List<Part> weighted(double weight) {
        return parts.stream()
                .map(part -> new Part(weight * part.weight, part.moments))
                .toList();
    }

    public TimeDistribution map(UnaryOperator<Moments> change) {
        return new TimeDistribution(parts.stream()
                .map(part -> new Part(part.weight, change.apply(part.moments)))
                .toList());
    }

    /** Seconds that a fraction of the times, above 0 and below 1, do not exceed. */
    public double percentile(double fraction) {
        if (!(fraction > 0 && fraction < 1)) {
            throw new IllegalArgumentException("a percentile's fraction must be between 0 and 1, not " + fraction);
        }
        double low = 0;
        double high = 0;
        for (Part part : parts) {
            high = Math.max(
                    high,
                    Double.isFinite(part.moments.mean()) ? part.moments.quantile(fraction) : Double.POSITIVE_INFINITY);
        }
        for (int i = 0; i < HALVINGS && parts.size() > 1 && Double.isFinite(high); i++) {
            double middle = (low + high) / 2;
            boolean enough = parts.stream()
                            .mapToDouble(part -> part.weight * part.moments.fractionWithin(middle))
                            .sum()
                    >= fraction;
            low = enough ? low : middle;
            high = enough ? middle : high;
        }
        return high;
    }
}
