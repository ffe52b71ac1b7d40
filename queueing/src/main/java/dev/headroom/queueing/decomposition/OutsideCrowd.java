package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Workload;

/**
 * The requests that the holders of a pool or lock meet at a queue, and that do not hold it themselves.
 *
 * @param swelling the share of their load that can pile up there, which that of another lock's one holder cannot
 * @param seconds for how long their number stays about the same: its correlation time at one shared server
 */
record OutsideCrowd(double swelling, double seconds) {
    private static final double FULLEST = 0.99;

    /** Background is taken to come in requests like the holder's own. */
    static OutsideCrowd metBy(ResourceUse holder, OperatingPoint point) {
        IndexedModel layout = point.layout;
        double load = point.background(holder.resource());
        double swelling = load;
        double loadTimesDemand = load * holder.demand().seconds();
        for (ResourceUse other : layout.byResource.get(holder.resource())) {
            if (other.scope() != holder.scope()) {
                double share = other.scope() == layout.outside ? 1 : Workload.othersAmong(layout.slots(other.scope()));
                load += point.load(other);
                swelling += share * point.load(other);
                loadTimesDemand += share * point.load(other) * other.demand().seconds();
            }
        }
        if (!(loadTimesDemand > 0)) {
            return new OutsideCrowd(0, 0);
        }
        double peak = point.rates(holder.resource()).peak();
        double busy = Math.min(FULLEST, load / peak);
        return new OutsideCrowd(
                swelling / load, loadTimesDemand / swelling / peak * (1 + busy) / (1 - busy) / (1 - busy));
    }

    /**
     * How many times its variance counts in the variability of a holding time, because it slows many holders running. That is all who come
     * while it lasts, unless the pool's own queue forgets sooner. A {@link CrowdBacklog} is another estimate of the same wait.
     *
     * @param busy the pool's flow, as a share of the most that it can pass
     * @param interval the seconds between releases of a full pool
     */
    double lingering(double busy, double interval) {
        return 2 * swelling * busy * seconds / (interval + seconds * (1 - busy) * (1 - busy));
    }
}
