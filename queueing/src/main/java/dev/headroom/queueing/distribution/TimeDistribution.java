package dev.headroom.queueing.distribution;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/** A time, as a mixture of parts of which three moments are known. Each part is taken to be a shifted gamma. */
public record TimeDistribution(List<Part> parts) {
    private static final int MOST_EVALUATIONS = 10_000;
    private static final double LEAST_CHANCE = 1e-9;

    public TimeDistribution {
        parts = List.copyOf(parts);
    }

    /** The weights of a distribution's parts add up to 1. */
    public record Part(double weight, Moments moments) {}

    public static TimeDistribution of(Moments moments) {
        return new TimeDistribution(List.of(new Part(1, moments)));
    }

    /**
     * A wait that may be skipped, and is otherwise a gamma distribution with the moments that remain. Where that would vary more
     * than an exponential it would have many times near zero, which waits do not, so two exponentials stand in for it.
     */
    public static TimeDistribution ofWait(Moments wait) {
        if (!(wait.square() > 0)) {
            return of(wait);
        }
        double scale = Math.max(0, wait.cube() / wait.square() - wait.square() / wait.mean());
        return ofWait(wait, wait.mean() / Math.max(wait.mean(), wait.square() / wait.mean() - scale));
    }

    /** The same where the chance that it is not skipped is known. */
    public static TimeDistribution ofWait(Moments wait, double chance) {
        Moments met = wait.sometimes(1 / chance);
        Part skipped = new Part(1 - chance, Moments.NONE);
        // These are the second and third moments about the mean of the exponentials' own means.
        double variance = met.square() / 2 - met.mean() * met.mean();
        double skew = met.cube() / 6 - 3 * met.mean() * variance - Math.pow(met.mean(), 3);
        if (!(variance > 1e-6 * met.square())) {
            return new TimeDistribution(List.of(skipped, new Part(chance, met)));
        }
        double above = skew / variance / 2 + Math.sqrt(Math.pow(skew / variance / 2, 2) + variance);
        double below = variance / above;
        return new TimeDistribution(List.of(
                skipped,
                new Part(chance * above / (above + below), Moments.gamma(Math.max(0, met.mean() - below), 1)),
                new Part(chance * below / (above + below), Moments.gamma(met.mean() + above, 1))));
    }

    /**
     * A time that has gained a wait. If that wait is rare and long, one gamma distribution would put nearly all requests at the mean. So the
     * requests that do not wait are then kept apart, in up to half of the distribution, since how many they are is known only roughly.
     */
    public static TimeDistribution withWait(Moments without, Moments with) {
        Moments wait = with.beyond(without);
        double apart = (1 - without.skew() / wait.skew()) / 2;
        double chance = 2 * wait.mean() * wait.mean() / wait.square();
        if (!(wait.skew() > without.skew() && without.skew() >= 0 && chance > LEAST_CHANCE && chance < 1)) {
            return of(with);
        }
        return new TimeDistribution(List.of(
                new Part(1 - apart, with),
                new Part(apart * (1 - chance), without),
                new Part(apart * chance, with.apartFrom(1 - chance, without))));
    }

    /** A mixture in which another has a share. */
    public TimeDistribution mixedWith(TimeDistribution other, double share) {
        List<Part> both = new ArrayList<>(weighted(1 - share));
        both.addAll(other.weighted(share));
        return new TimeDistribution(both);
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
        double high = 0;
        for (Part part : parts) {
            high = Math.max(
                    high,
                    Double.isFinite(part.moments.mean()) ? part.moments.quantile(fraction) : Double.POSITIVE_INFINITY);
        }
        return parts.size() > 1 && high > 0 && Double.isFinite(high) ? percentileBelow(high, fraction) : high;
    }

    /** The search is over shares of the bound, so that its precision does not depend on the scale of the times. */
    private double percentileBelow(double bound, double fraction) {
        UnivariateFunction excess = share -> parts.stream()
                        .mapToDouble(part -> part.weight * part.moments.fractionWithin(share * bound))
                        .sum()
                - fraction;
        if (excess.value(0) >= 0) {
            return 0;
        }
        return excess.value(1) > 0
                ? bound * new BrentSolver(1e-12, 1e-15, 0).solve(MOST_EVALUATIONS, excess, 0, 1)
                : bound;
    }
}
