package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import java.util.List;

/**
 * The urgent work that a request of lower priority finds at a queue.
 *
 * @param load its seconds of demand per second
 * @param rest the mean demand that is left of an urgent request under way, with those of its later visits that come during the stall
 */
record UrgentBacklog(double load, double rest) {
    private static final double LEAST_LEFT = 1e-9;

    /** Of the priorities above one level, up to and including another. */
    static UrgentBacklog of(OperatingPoint point, int station, int above, int upTo) {
        IndexedModel layout = point.layout;
        List<ResourceUse> uses = layout.byResource.get(station);
        double preempting = 0;
        double load = 0;
        double underWay = 0;
        for (ResourceUse use : uses) {
            preempting += layout.priority(use) > above ? point.load(use) : 0;
            if (layout.priority(use) > above && layout.priority(use) <= upTo) {
                load += point.load(use);
                underWay += point.load(use) * use.demand().residualTime();
            }
        }
        if (load == 0) {
            return new UrgentBacklog(0, 0);
        }
        double peak = point.rates(station).peak();
        double left = Math.max(LEAST_LEFT, 1 - preempting / (peak - point.background(station)));
        double stall = underWay / load / peak / left / left;
        for (ResourceUse use : uses) {
            if (layout.priority(use) > above && layout.priority(use) <= upTo) {
                underWay += point.load(use)
                        * use.demand().serviceTime()
                        * ResidualVisits.following(use.demand().visits(), layout.secondsBetweenVisits(use), stall);
            }
        }
        return new UrgentBacklog(load, underWay / load);
    }
}
