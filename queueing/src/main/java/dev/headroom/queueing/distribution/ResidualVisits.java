package dev.headroom.queueing.distribution;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * What is left of the visit that a server is busy with at a random moment. It is a mixture over the kinds of visit, in
 * which a kind that varies more than an exponential is itself two exponentials that bring equal loads.
 */
public final class ResidualVisits {
    /** Between the times at which an integral is sampled. */
    private static final double TIME_RATIO = 1.5;

    private static final double LEAST_BREAK = 1e-7;

    private final List<TimeDistribution.Part> parts = new ArrayList<>();

    /** Adds visits that bring a load, with their mean seconds and their squared coefficient of variation. */
    public void add(double load, double seconds, double variability) {
        if (!(load > 0 && seconds > 0)) {
            return;
        }
        if (variability <= 1) {
            double spread = 4 * (1 + 2 * variability) / (3 * (1 + variability)) - 1;
            parts.add(new TimeDistribution.Part(load, Moments.gamma(seconds * (1 + variability) / 2, spread)));
            return;
        }
        double shorter = seconds / (1 + Math.sqrt((variability - 1) / (variability + 1)));
        parts.add(new TimeDistribution.Part(load / 2, Moments.gamma(shorter, 1)));
        parts.add(new TimeDistribution.Part(load / 2, Moments.gamma(seconds * (1 + variability) - shorter, 1)));
    }

    /**
     * How many more visits the request that is found at a server makes without a break, if a gap longer than some time is a break.
     * Gaps and that time are exponential, with the given means.
     */
    public static double following(double visits, double gap, double within) {
        if (!(visits > 1 && within > 0 && gap < Double.POSITIVE_INFINITY)) {
            return 0;
        }
        // The sum of (1 - k / visits) * (1 - broken)^k over the k below visits.
        double broken = Math.max(LEAST_BREAK, gap / (gap + within));
        return (1 - broken) / broken * (1 + Math.expm1(visits * Math.log1p(-broken)) / visits / broken);
    }

    /** Whether any visits bring a load. Nothing else may be asked otherwise. */
    public boolean any() {
        return !parts.isEmpty();
    }

    public Moments moments() {
        return weightedBy(mean -> 1);
    }

    /** For an arrival that finds each kind more or less often than its load says, by a factor of the kind's mean. */
    public Moments weightedBy(DoubleUnaryOperator factor) {
        return weightedBy(factor, Double.POSITIVE_INFINITY);
    }

    /** The same for the delay that each rest causes, where that grows ever more slowly towards a limit. It is exact for exponential rests. */
    public Moments weightedBy(DoubleUnaryOperator factor, double limit) {
        double total = 0;
        double mean = 0;
        double square = 0;
        double cube = 0;
        for (TimeDistribution.Part part : parts) {
            double weight = part.weight() * factor.applyAsDouble(part.moments().mean());
            total += weight;
            double reach = part.moments().mean() / limit;
            weight /= 1 + reach;
            mean += weight * part.moments().mean();
            weight /= 1 + 2 * reach;
            square += weight * part.moments().square();
            weight /= 1 + 3 * reach;
            cube += weight * part.moments().cube();
        }
        return new Moments(mean / total, square / total, cube / total);
    }

    /** The load that such an arrival finds. */
    public double load(DoubleUnaryOperator factor) {
        return parts.stream()
                .mapToDouble(part ->
                        part.weight() * factor.applyAsDouble(part.moments().mean()))
                .sum();
    }

    /**
     * The mean time until the first of several busy servers is free, as a share of that time with equal exponential visits. It is
     * below 1 where the kinds differ, since a short visit then often ends first.
     */
    public double firstToEnd(double servers) {
        if (servers <= 1 || parts.size() < 2) {
            return 1;
        }
        double[] means = parts.stream()
                .mapToDouble(part -> part.moments().mean())
                .sorted()
                .toArray();
        double several = 0;
        double one = 0;
        for (double time = 1e-3 * means[0]; time < 20 * servers * means[means.length - 1]; time *= TIME_RATIO) {
            several += time * Math.pow(stillBusy(time / servers), servers);
            one += time * stillBusy(time);
        }
        return several / one;
    }

    /** What a wait is multiplied by, given {@link #firstToEnd}. That decides while the line is short, and not once it lasts (Tijms). */
    public static double sooner(double firstToEnd, double lasting) {
        return lasting + (1 - lasting) * firstToEnd;
    }

    private double stillBusy(double time) {
        double total = 0;
        double busy = 0;
        for (TimeDistribution.Part part : parts) {
            total += part.weight();
            busy += part.weight() * Math.exp(-time / part.moments().mean());
        }
        return busy / total;
    }
}
