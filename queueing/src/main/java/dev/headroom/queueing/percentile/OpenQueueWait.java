package dev.headroom.queueing.percentile;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;

/**
 * A resource under Poisson arrivals.
 *
 * @param openWait mean wait per second of demand
 * @param crowded the chance that an arrival finds every server busy
 */
record OpenQueueWait(double utilization, double openWait, double crowded) {
    static OpenQueueWait of(Resource resource, double utilization) {
        double busy = Math.min(utilization, 1 - 1e-9);
        ServiceRates rates = ServiceRates.of(resource);
        double wait = Math.max(1e-12, rates.stretch(busy * rates.peak()) - 1 / rates.at(1));
        return new OpenQueueWait(busy, wait, Math.max(1e-6, Math.min(1, wait * rates.peak() * (1 - busy))));
    }

    /** The squared coefficient of variation of the number ahead of an arrival. */
    double swing() {
        return (1 + utilization) / crowded - 1;
    }

    /** What the lengths of their turns add to that. */
    double turns() {
        return (1 - utilization) / crowded;
    }

    OpenQueueWait crowdedAtLeast(double chance) {
        return chance > crowded ? new OpenQueueWait(utilization, openWait, chance) : this;
    }
}
