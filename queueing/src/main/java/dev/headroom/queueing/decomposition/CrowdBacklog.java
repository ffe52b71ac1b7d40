package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.preemption.CrowdedPool;
import dev.headroom.queueing.preemption.StallWait;

/** Finds the {@link CrowdedPool} that a pool or lock makes with one of the queues that its holders use. */
final class CrowdBacklog {
    private CrowdBacklog() {}

    /** What each taker of the pool waits. Users are too few to pile up so, and only those who share the queue equally with a holder make such a crowd. */
    static StallWait of(OperatingPoint point, int pool, int station) {
        IndexedModel layout = point.layout;
        boolean happens = layout.resources[station].isQueue()
                && point.pool(pool).limit > 1
                && layout.byResource.get(station).stream().anyMatch(use -> inCrowd(point, pool, use))
                && layout.byResource.get(pool).stream().allMatch(taker -> isOpen(point, taker));
        return happens
                ? StallWait.onTop(crowded(point, pool, station).addedWait(point.flow(pool), point.pool(pool).limit))
                : StallWait.NONE;
    }

    private static CrowdedPool crowded(OperatingPoint point, int pool, int station) {
        IndexedModel layout = point.layout;
        double room = point.rates(station).peak() - point.background(station);
        double held = 0;
        double load = 0;
        double loadTimesDemand = 0;
        double elsewhere = 0;
        for (ResourceUse use : layout.byResource.get(station)) {
            if (layout.isWithin(use.scope(), pool)) {
                held += point.load(use);
                elsewhere -= present(point, use);
            } else if (inCrowd(point, pool, use)) {
                boolean taker =
                        layout.byResource.get(pool).stream().anyMatch(other -> other.workload() == use.workload());
                double free = point.load(use) * (taker ? beforeThePool(use) : 1);
                room -= point.load(use) - free;
                load += free;
                loadTimesDemand += free * use.demand().seconds();
            } else if (!isPreemptedByAllHolders(layout, pool, use)) {
                room -= point.load(use);
            }
        }
        for (ResourceUse taker : layout.byResource.get(pool)) {
            for (ResourceUse use : taker.inside()) {
                elsewhere += present(point, use);
            }
        }
        return new CrowdedPool(
                layout.slots(pool),
                held,
                Math.max(0, elsewhere),
                load,
                loadTimesDemand / load,
                room,
                point.rates(station).at(1));
    }

    /**
     * The share of a taker's other visits that it makes before it holds the pool: the first, and half of the rest. Those after it come only as fast
     * as the pool lets them go, and make no crowd.
     */
    private static double beforeThePool(ResourceUse use) {
        return (1 + 1 / Math.max(1, use.demand().visits())) / 2;
    }

    /** The mean number of holders at a use. */
    private static double present(OperatingPoint point, ResourceUse use) {
        return point.throughput[use.workload()]
                * point.residence(use, point.pool(use.scope()).stretch(use, 1));
    }

    private static boolean inCrowd(OperatingPoint point, int pool, ResourceUse use) {
        IndexedModel layout = point.layout;
        Resource queue = layout.resources[use.resource()];
        return use.scope() == layout.outside
                && isOpen(point, use)
                && layout.byResource.get(pool).stream()
                        .anyMatch(taker -> queue.sharesEqually(layout.workload(taker), layout.workload(use)));
    }

    private static boolean isPreemptedByAllHolders(IndexedModel layout, int pool, ResourceUse use) {
        Resource queue = layout.resources[use.resource()];
        return layout.byResource.get(pool).stream()
                .allMatch(taker -> queue.preempts(layout.workload(taker), layout.workload(use)));
    }

    private static boolean isOpen(OperatingPoint point, ResourceUse use) {
        return Double.isInfinite(point.users[use.workload()]);
    }
}
