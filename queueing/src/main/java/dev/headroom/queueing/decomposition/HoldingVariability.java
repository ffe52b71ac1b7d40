package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * How much longer the wait to get into a pool or lock is than with exponential holding times. A full pool's flow wavers with the work at each
 * station as far as it is sensitive to that station, which for a lock is Pollaczek and Khinchine. Open load from outside adds to that, since it
 * comes and goes, within one holding time and over many.
 */
final class HoldingVariability {
    private final OperatingPoint point;
    private final double slots;
    private final double limit;
    private final double flow;
    private final ToDoubleFunction<ResourceUse> stretchAlone;

    // Sums over the takers, each weighted by its throughput.
    private double mean;
    private double square;
    private double calibration = 1;

    private final ResidualVisits holders = new ResidualVisits();
    private double firstToLeave = Double.NaN;

    /** By station, the part of {@link #square} that is due to the crowd there. */
    private final Map<Integer, Double> ofCrowds = new HashMap<>();

    /**
     * @param limit the most that the pool passes, as a multiple of its flow
     * @param sensitivity of the full pool's flow to the resource of a use
     * @param stretchAlone that of a use when no other holder is there
     */
    HoldingVariability(
            OperatingPoint point,
            int pool,
            double limit,
            ToDoubleFunction<ResourceUse> sensitivity,
            ToDoubleFunction<ResourceUse> stretchAlone) {
        this.point = point;
        this.slots = point.layout.slots(pool);
        this.limit = limit;
        this.flow = point.flow(pool);
        this.stretchAlone = stretchAlone;
        point.layout.byResource.get(pool).forEach(taker -> add(taker, sensitivity));
    }

    private void add(ResourceUse taker, ToDoubleFunction<ResourceUse> sensitivity) {
        double rate = point.throughput[taker.workload()];
        double work = 0;
        double variance = 0;
        for (ResourceUse use : taker.inside()) {
            boolean delay = point.layout.isDelay(use.resource());
            double part = sensitivity.applyAsDouble(use) * point.seconds[use.id()];
            double variability = use.demand().totalVariability();
            if (!delay && !use.holds() && Double.isInfinite(point.users[use.workload()])) {
                double swing = swing(use);
                double lasting =
                        swing * OutsideCrowd.metBy(use, point).lingering(Math.min(1 / limit, 0.9), 1 / (flow * limit));
                double crowded = swing * (1 + variability) + lasting;
                variability += crowded;
                ofCrowds.merge(use.resource(), rate * part * part * crowded, Double::sum);
            }
            work += part;
            variance += part * part * variability;
            calibration += delay ? 0 : rate * part * (use.demand().queueing() - 1);
        }
        holders.add(rate * work, work, variance / work / work);
        mean += rate * work;
        square += rate * (variance + work * work);
    }

    /** The squared coefficient of variation of the speed that outside load leaves to the holders. */
    private double swing(ResourceUse use) {
        double taken = 1 - 1 / (point.rates(use.resource()).at(1) * stretchAlone.applyAsDouble(use));
        return Math.max(0, taken) * use.demand().queueing() / Math.max(1, slots);
    }

    /** What the wait with exponential holding times is multiplied by. */
    double factor() {
        return mean > 0 ? Math.max(0, calibration) * square / mean * flow / mean / 2 : 1;
    }

    /**
     * What that is multiplied by in turn if the pool is seldom full, since the first holder to leave then decides. A crowd that slows all holders
     * alike lets none leave sooner. It is worked out on first use, as most pools have no wait.
     */
    double firstToLeave() {
        if (Double.isNaN(firstToLeave)) {
            double alike =
                    ofCrowds.keySet().stream().mapToDouble(this::crowdShare).sum();
            firstToLeave = Math.pow(holders.firstToEnd(slots), 1 - alike);
        }
        return firstToLeave;
    }

    /** The share of the wait that is due to the coming and going of other requests at a station. */
    double crowdShare(int station) {
        return square > 0 ? ofCrowds.getOrDefault(station, 0.0) / square : 0;
    }
}
