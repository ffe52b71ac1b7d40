package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.preemption.PreemptedFlow;
import dev.headroom.queueing.preemption.QueueVisits;
import dev.headroom.queueing.preemption.StallWait;
import dev.headroom.queueing.preemption.Subnetwork;
import dev.headroom.queueing.preemption.UrgentLoad;

/** The holders of one pool or lock at one queue, where urgent requests preempt them all. */
final class PoolPreemption {
    /** Rarer takers wait no differently, and their wait would be lost in rounding. */
    private static final double FEWEST_PER_URGENT_VISIT = 1e-6;

    final int pool;
    final int station;
    /** The share of its capacity that the pool keeps, when compared with urgent work that comes evenly. */
    final double availability;

    private final UrgentLoad urgent;
    private final PreemptedFlow flow;
    private final double takers;
    /** The capacity of the queue, as a multiple of all the load that piles up in a stall. */
    private final double queueLimit;
    /** The share of what urgent work leaves that the takers use before they get into the pool. */
    private final double before;

    /** By workload, the seconds that a request needs of the queue, inside the pool and outside. */
    private final double[] demands;

    private final double usualDemand;
    /** The share of a backlog that gets into the pool at once. */
    private final double admitted;

    /**
     * @param elsewhere the rest of what holders do, were no pool inside this one stalled
     * @param slowedElsewhere the same with those stalls
     * @param most the most holders that are worth solving for
     */
    PoolPreemption(
            OperatingPoint point, int pool, int station, Subnetwork elsewhere, Subnetwork slowedElsewhere, int most) {
        this.pool = pool;
        this.station = station;
        IndexedModel layout = point.layout;
        int highest = highestHolder(layout, pool, station);
        int lowest = Integer.MAX_VALUE;
        double held = 0;
        for (ResourceUse use : layout.byResource.get(station)) {
            if (use.scope() == pool) {
                lowest = Math.min(lowest, layout.priority(use));
                held += point.load(use);
            }
        }
        UrgentBacklog backlog = UrgentBacklog.of(point, station, highest, Integer.MAX_VALUE);
        double outside = 0;
        demands = new double[layout.byWorkload.size()];
        for (ResourceUse use : layout.byResource.get(station)) {
            if (layout.priority(use) >= lowest && layout.priority(use) <= highest) {
                outside += use.scope() == pool ? 0 : point.load(use);
                demands[use.workload()] += use.demand().seconds();
            }
        }
        usualDemand = loadWeightedMean(demands, point.throughput);
        most = (int) Math.ceil(most * PreemptedFlow.presentPerHolder(held, outside, elsewhere));
        Resource queue = layout.resources[station];
        double left = Math.max(held + outside, queue.peakRate() * (1 - queue.background()) - backlog.load());
        queueLimit = left / (held + outside);
        before = takersOutside(point) / left;
        urgent = new UrgentLoad(queue, backlog.load() / queue.peakRate(), backlog.rest(), Double.POSITIVE_INFINITY);
        flow = PreemptedFlow.ofPool(urgent, held, outside, elsewhere, layout.slots(pool), most);
        double even = elsewhere.equals(slowedElsewhere)
                ? flow.evenLimit()
                : PreemptedFlow.ofPool(urgent, held, outside, slowedElsewhere, layout.slots(pool), most)
                        .evenLimit();
        availability = Math.min(1, flow.limit() / even);
        takers = Math.max(
                FEWEST_PER_URGENT_VISIT / backlog.rest(),
                layout.byResource.get(pool).stream()
                        .mapToDouble(taker -> point.throughput[taker.workload()])
                        .sum());
        admitted = PreemptedFlow.admitted(takers * urgent.restOfStall() + held, layout.slots(pool));
    }

    private static double loadWeightedMean(double[] demands, double[] throughputs) {
        double load = 0;
        double weighted = 0;
        for (int c = 0; c < demands.length; c++) {
            load += throughputs[c] * demands[c];
            weighted += throughputs[c] * demands[c] * demands[c];
        }
        return weighted / load;
    }

    /** What the holders of a pool do at a station. */
    static QueueVisits visits(OperatingPoint point, int pool, int station) {
        double holders = 0;
        double visits = 0;
        for (ResourceUse use : point.layout.byResource.get(station)) {
            if (use.scope() == pool) {
                holders += point.throughput[use.workload()];
                visits += point.throughput[use.workload()] * use.demand().visits();
            }
        }
        return new QueueVisits(holders, visits);
    }

    private double takersOutside(OperatingPoint point) {
        double load = 0;
        for (ResourceUse taker : point.layout.byResource.get(pool)) {
            for (ResourceUse use : point.layout.byWorkload.get(taker.workload())) {
                load += use.resource() == station ? point.load(use) : 0;
            }
        }
        return load;
    }

    /** Whether a station has requests that preempt every holder of a pool. */
    static boolean happens(IndexedModel layout, int pool, int station) {
        if (pool == layout.outside
                || !layout.resources[station].isQueue()
                || !UrgentLoad.canStall(layout.resources[station])
                || layout.resources[station].scheduling() != Resource.Scheduling.PRIORITY) {
            return false;
        }
        int highest = highestHolder(layout, pool, station);
        return layout.byResource.get(station).stream().anyMatch(use -> layout.priority(use) > highest);
    }

    /** The priority above which the wait of a workload for urgent work at a station is counted by one of its pools. */
    static int countedAbove(IndexedModel layout, int workload, int station) {
        int priority = Integer.MAX_VALUE;
        for (ResourceUse use : layout.byResource.get(station)) {
            if (use.workload() == workload && use.scope() != layout.outside) {
                priority = Math.min(priority, highestHolder(layout, use.scope(), station));
            }
        }
        return priority;
    }

    private static int highestHolder(IndexedModel layout, int pool, int station) {
        int highest = Integer.MIN_VALUE;
        for (ResourceUse use : layout.byResource.get(station)) {
            highest = use.scope() == pool ? Math.max(highest, layout.priority(use)) : highest;
        }
        return highest;
    }

    /**
     * For a pool that can pass so many times its present flow. A backlog that must use the queue before the pool crowds the
     * holders out, so that hardly anybody finishes until that part of it is done.
     */
    StallWait stallWait(double limit) {
        StallWait inOrder = flow.ofArrivals(takers, Math.min(limit, queueLimit));
        return inOrder.withMean(inOrder.mean() * (1 + before));
    }

    /** One workload's part in that wait. Those who get in share the queue, so a short request loses less than a long one. */
    StallWait waitOf(ResourceUse use, StallWait usual) {
        if (!(usual.mean() > 0)) {
            return usual;
        }
        double afterStall = Math.max(0, 1 - urgent.stalled() * urgent.restOfStall() / usual.mean());
        return usual.ofDemand(admitted * afterStall, demands[use.workload()] / usualDemand);
    }

    /** The most seconds per request for which stalls can keep the given spare slots taken. */
    double mostCaught(double spareSlots) {
        return spareSlots * urgent.stalled() / takers;
    }
}
