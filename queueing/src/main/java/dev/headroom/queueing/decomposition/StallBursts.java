package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The waits at other queues that open requests cause by leaving a stall together. While urgent work or a long visit has a station, others pile
 * up there. They then leave as fast as it can serve them, which may be faster than another queue can.
 *
 * <p>Both backlogs are taken as fluids. Their sum falls no faster than the other queue's spare capacity allows, so it is the envelope of the
 * first backlog under that slope. Its mean follows from how often the first, which is about exponential, passes each height.
 */
final class StallBursts {
    private final OperatingPoint point;
    private final IndexedModel layout;
    private final int station;
    private final int level;
    private final double longest;

    // The share of the station that they take, of the whole and of what the stalls leave.
    private final double share;
    private final double shareOfRest;

    // The chance of a backlog at the station, and its mean size when there is one, in seconds of arrivals.
    private final double chance;
    private final double backlog;

    private StallBursts(OperatingPoint point, int station, QueueStalls stalls) {
        this.point = point;
        this.station = station;
        layout = point.layout;
        level = stalls.priority();
        longest = stalls.longest();
        share = stalls.stalled();
        double left = 1 - stalls.stalling();
        shareOfRest = share / left;
        double room = point.rates(station).peak() - point.background(station);
        backlog = stalls.rest() / room * (1 - share) / left / (left - share);
        chance = stalls.lost() / backlog;
    }

    /** The results of an open model with these waits, given the times and the results without them. */
    static Performance addedTo(OperatingPoint point, ResidenceTimes residences, Performance without) {
        IndexedModel layout = point.layout;
        boolean any = false;
        for (int k = 0; k < layout.names.length; k++) {
            for (QueueStalls stalls : QueueStalls.at(point, k)) {
                any |= new StallBursts(point, k, stalls).charge(residences);
            }
        }
        if (!any) {
            return without;
        }
        Performance with = residences.performance(without.method());
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(with.workloads());
        workloads.replaceAll((name, result) -> ResponseTimeDistribution.withLongerStalls(
                        layout.model, without, name, result.responseTime())
                .map(result::withDistribution)
                .orElse(result));
        return with.withResults(workloads, with.resources());
    }

    /** Returns whether anybody waits. */
    private boolean charge(ResidenceTimes residences) {
        if (!(chance > 0 && share > 0)) {
            return false;
        }
        double[] delays = new double[layout.names.length];
        Arrays.setAll(delays, queue -> queue != station && layout.resources[queue].isQueue() ? delayAt(queue) : 0);
        // The slowest queue thins a burst out for the others, so together they delay it only as much as that one would.
        double slowest = Arrays.stream(delays).max().orElse(0);
        double sum = Arrays.stream(delays).sum();
        for (int queue = 0; queue < delays.length; queue++) {
            if (delays[queue] > 0) {
                spread(queue, slowest * delays[queue] / sum * burstLoad(queue), residences);
            }
        }
        return slowest > 0;
    }

    /** The mean seconds by which a queue would delay those requests, were it the only one. */
    private double delayAt(int queue) {
        double load = burstLoad(queue);
        double idle = point.rates(queue).peak() - point.total(queue);
        double longerDraining = load / idle - share / (1 - share);
        if (!(idle > 0 && longerDraining > 0)) {
            return 0;
        }
        double lastRound = 0;
        for (ResourceUse use : layout.byResource.get(queue)) {
            lastRound += comesInBursts(use) ? point.load(use) / load / Math.max(1, visitsToStation(use)) : 0;
        }
        // A model gives no order of visits, so half a round is taken to come before the first visit to the station.
        double following = 1 - lastRound / 2;
        // Requests that return to the station are caught by the next stall too, and the queue stands idle meanwhile.
        double returning = 1 - lastRound;
        return following * (1 + returning) * backlog * Math.log1p((1 - shareOfRest) * longerDraining * chance);
    }

    private double burstLoad(int queue) {
        return layout.byResource.get(queue).stream()
                .filter(this::comesInBursts)
                .mapToDouble(point::load)
                .sum();
    }

    /** A pool lets no burst through. What waits for it after a stall is in {@link HolderStalls}. */
    private boolean comesInBursts(ResourceUse use) {
        return use.scope() == layout.outside
                && visitsToStation(use) > 0
                && (!byPriority(station) || layout.priority(use) == level);
    }

    private boolean byPriority(int queue) {
        return layout.resources[queue].scheduling() == Resource.Scheduling.PRIORITY;
    }

    /** Those that can be held up. A long one leaves alone. */
    private double visitsToStation(ResourceUse use) {
        return layout.byWorkload.get(use.workload()).stream()
                .filter(other -> other.resource() == station && other.demand().serviceTime() <= longest)
                .mapToDouble(other -> other.demand().visits())
                .sum();
    }

    /** A backlog, in seconds of demand, is the work of those who wait, so their waits times their loads add up to it. */
    private void spread(int queue, double work, ResidenceTimes residences) {
        List<ResourceUse> uses = layout.byResource.get(queue);
        double exposed = 0;
        double arriving = 0;
        for (ResourceUse use : uses) {
            exposed += point.load(use) * exposure(use);
            arriving += point.load(use) * rateInBurst(use);
        }
        double waitPerExposure = work * arriving / (arriving + point.background(queue)) / exposed;
        for (ResourceUse use : uses) {
            Demand demand = use.demand();
            residences.served(
                    use.workload(), queue, 0, waitPerExposure * exposure(use) * demand.queueing(), demand.awaited());
        }
    }

    /** What a use's wait behind a backlog is in proportion to. */
    private double exposure(ResourceUse use) {
        Resource.Scheduling scheduling = layout.resources[use.resource()].scheduling();
        if (use.scope() != layout.outside || (byPriority(use.resource()) && layout.priority(use) > level)) {
            return 0;
        }
        Demand demand = use.demand();
        return rateInBurst(use) * (scheduling == Resource.Scheduling.FCFS ? demand.visits() : demand.seconds());
    }

    /** As a multiple of its mean rate. */
    private double rateInBurst(ResourceUse use) {
        return comesInBursts(use) ? 1 / shareOfRest : 1;
    }
}
