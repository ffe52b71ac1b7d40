package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.preemption.StallWait;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The time that each workload loses because its pools are stalled by urgent work, or overloaded by a passing crowd. A request that holds several pools at
 * a queue meets each stall there only once, so the longest of their waits counts.
 */
final class HolderStalls {
    private final IndexedModel layout;
    /** By workload and then by station. */
    private final List<Map<Integer, Stall>> stalls = new ArrayList<>();

    /**
     * @param inside the seconds of the wait that are spent in the pool
     * @param preempted whether it stops those at the queue who do not hold the pool too
     */
    private record Stall(ResourceUse use, StallWait lost, double inside, boolean preempted) {}

    HolderStalls(OperatingPoint point) {
        layout = point.layout;
        layout.byWorkload.forEach(uses -> stalls.add(new HashMap<>()));
        for (int k : layout.pools) {
            PoolFlowEquivalent pool = point.pool(k);
            for (PoolPreemption preemption : pool.preemptions) {
                StallWait wait = preemption.stallWait(pool.limit);
                double most = preemption.mostCaught(layout.slots(k) * Math.max(0, 1 - 1 / pool.limit));
                double caught = most > 0 ? wait.mean() * most / (wait.mean() + most) : 0;
                for (ResourceUse taker : layout.byResource.get(k)) {
                    double slowed = pool.holding(taker) * (1 / preemption.availability - 1);
                    taker.inside().stream()
                            .filter(use -> use.resource() == preemption.station)
                            .forEach(use -> add(use, wait.uncounted(slowed), caught + slowed, true));
                }
            }
            pool.stations().forEach(station -> addBacklog(point, k, station));
        }
    }

    private void addBacklog(OperatingPoint point, int pool, int station) {
        StallWait wait = CrowdBacklog.of(point, pool, station);
        for (ResourceUse use : layout.byResource.get(station)) {
            if (use.scope() == pool && wait.mean() > 0) {
                add(use, wait.withMean(wait.mean() * layout.resources[pool].queueing()), 0, false);
            }
        }
    }

    private void add(ResourceUse use, StallWait wait, double inside, boolean preempted) {
        double felt = use.demand().queueing() * use.demand().awaited();
        stalls.get(use.workload())
                .merge(
                        use.resource(),
                        new Stall(use, wait.withMean(felt * wait.mean()), felt * inside, preempted),
                        (one, other) -> one.lost.mean() >= other.lost.mean() ? one : other);
    }

    /** The results with the stalls, given the times and the results without them. */
    Performance addedTo(ResidenceTimes residences, Performance without) {
        if (stalls.stream().allMatch(Map::isEmpty)) {
            return without;
        }
        stalls.forEach(own -> own.values().forEach(stall -> charge(stall, residences)));
        Performance with = residences.performance(without.method());
        List<String> names = List.copyOf(with.workloads().keySet());
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(with.workloads());
        for (int c = 0; c < names.size(); c++) {
            String name = names.get(c);
            StallWait all = stalls.get(c).values().stream().map(Stall::lost).reduce(StallWait.NONE, StallWait::plus);
            if (all.mean() > 0 || without.workload(name).distribution() != null) {
                workloads.put(
                        name,
                        with.workload(name)
                                .withDistribution(all.after(ResponseTimeDistribution.of(layout.model, without, name))));
            }
        }
        return with.withResults(workloads, with.resources());
    }

    /** Those who find the pool full wait for it, unless they also use the queue without it and are held up there. */
    private void charge(Stall stall, ResidenceTimes residences) {
        ResourceUse use = stall.use;
        double outside = Math.max(0, stall.lost.mean() - stall.inside);
        boolean alsoOutside = stall.preempted
                && layout.byWorkload.get(use.workload()).stream().anyMatch(other -> other.resource() == use.resource());
        residences.served(use.workload(), use.resource(), 0, stall.inside + (alsoOutside ? outside : 0), 1);
        residences.held(use.workload(), use.scope(), alsoOutside ? 0 : outside, stall.inside);
    }
}
