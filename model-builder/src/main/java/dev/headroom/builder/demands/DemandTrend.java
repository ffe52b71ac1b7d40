package dev.headroom.builder.demands;

import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.policy.Thresholds;

/**
 * Whether a processor's demands stay, fall or rise with load, by weighing its own slope against what is usual.
 *
 * <p>A request that finds a core idle pays for waking it and for cold caches. That is a large part only of a short
 * request, and on many cores it is outweighed by what they share. So the prior expects a fall of short requests on few
 * cores, and otherwise no change. A slope that is measured well overrules it either way.
 *
 *
 * @param chanceOfFall how probable a fall is, whichever was chosen
 */
record DemandTrend(Direction direction, double chanceOfFall) {
    enum Direction {
        CONSTANT,
        FALLING,
        RISING
    }

    /**
     * Weighs a measured slope.
     *
     * @param demand the seconds that the requests ask which make up the busy time
     * @param cores those of one replica
     */
    static DemandTrend of(double slope, double variance, double demand, double cores, SaturationPrior prior) {
        double shortness = 1 / (1 + Statistics.square(Statistics.square(demand / Thresholds.SHORT_DEMAND_SECONDS)));
        double falls = Math.max(
                Thresholds.CHANCE_OF_OVERHEAD / 2,
                (1 - Thresholds.CHANCE_OF_OVERHEAD) * shortness / Math.max(1, cores));
        double rises = Thresholds.CHANCE_OF_OVERHEAD / 2;
        double fallVariance = Statistics.square(prior.overheadDeviation());
        double stay = Math.log(1 - falls - rises) + logDensity(slope, variance);
        double fall = Math.log(falls) + logDensity(slope - prior.overhead(), variance + fallVariance);
        double rise = slope <= 0
                ? Double.NEGATIVE_INFINITY
                : Math.log(2 * rises) + logDensity(slope, variance + Statistics.square(Thresholds.OVERHEAD_DEVIATION));
        double chance = Statistics.orZero(1 / (1 + Math.exp(stay - fall) + Math.exp(rise - fall)));
        return new DemandTrend(
                rise > Math.max(stay, fall) ? Direction.RISING : fall > stay ? Direction.FALLING : Direction.CONSTANT,
                chance);
    }

    private static double logDensity(double distance, double variance) {
        return -(distance * distance / variance + Math.log(variance)) / 2;
    }
}
