package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.mva.ResidenceTimes;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.preemption.StallWait;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * The time that each workload loses because its pools are stalled by urgent work, or overloaded by a passing crowd. A request that holds several pools at
 * a queue meets each stall there only once, so the longest of their waits counts.
 */
final class HolderStalls {
    private static final Comparator<Stall> BY_LENGTH = Comparator.<Stall>comparingDouble(stall -> stall.lost.mean())
            .thenComparingDouble(stall -> stall.lost.whole().mean());

    private final IndexedModel layout;
    private final Performance without;
    private final List<String> names;
    /** By workload and then by station. */
    private final List<Map<Integer, Stall>> stalls = new ArrayList<>();

    /**
     * @param inside the seconds of the wait that are spent in the pool
     * @param preempted whether it stops those at the queue who do not hold the pool too
     */
    private record Stall(ResourceUse use, StallWait lost, double inside, boolean preempted) {}

    /** @param without the results without the stalls */
    HolderStalls(OperatingPoint point, Performance without) {
        this.without = without;
        layout = point.layout;
        names = List.copyOf(without.workloads().keySet());
        layout.byWorkload.forEach(uses -> stalls.add(new HashMap<>()));
        for (int k : layout.pools) {
            PoolFlowEquivalent pool = point.pool(k);
            for (PoolPreemption preemption : pool.preemptions) {
                addStalls(pool, preemption);
            }
            pool.stations().forEach(station -> addBacklog(point, k, station));
        }
    }

    private void addStalls(PoolFlowEquivalent pool, PoolPreemption preemption) {
        StallWait usual = preemption.stallWait(pool.limit);
        double most = preemption.mostCaught(layout.slots(preemption.pool) * Math.max(0, 1 - 1 / pool.limit));
        double caughtShare = most > 0 ? most / (usual.mean() + most) : 0;
        for (ResourceUse taker : layout.byResource.get(preemption.pool)) {
            double slowed = pool.holding(taker) * (1 / preemption.availability - 1);
            for (ResourceUse use : taker.inside()) {
                if (use.resource() == preemption.station) {
                    StallWait wait = preemption.waitOf(use, usual);
                    double inside = caughtShare * wait.mean() + slowed;
                    add(new Stall(use, wait.uncounted(slowed).times(felt(use)), felt(use) * inside, true));
                }
            }
        }
    }

    /** The backlog and the crowd's part in the holding times' variability are two estimates of one wait, so the longer counts. */
    private void addBacklog(OperatingPoint point, int pool, int station) {
        StallWait wait = CrowdBacklog.of(point, pool, station);
        for (ResourceUse use : layout.byResource.get(station)) {
            if (use.scope() == pool && wait.mean() > 0) {
                WorkloadResult result = without.workload(names.get(use.workload()));
                double estimated =
                        point.pool(pool).variability.crowdShare(station) * result.residenceAt(layout.names[pool]);
                StallWait felt = wait.times(felt(use) * layout.resources[pool].queueing());
                add(new Stall(use, felt.counted(estimated, result.responseTime()), 0, false));
            }
        }
    }

    /** The share of a wait at a use that calibration leaves in the response time. */
    private static double felt(ResourceUse use) {
        return use.demand().queueing() * use.demand().awaited();
    }

    private void add(Stall stall) {
        stalls.get(stall.use.workload()).merge(stall.use.resource(), stall, BinaryOperator.maxBy(BY_LENGTH));
    }

    /** The results with the stalls, given the times without them. */
    Performance addedTo(ResidenceTimes residences) {
        if (stalls.stream().allMatch(Map::isEmpty)) {
            return without;
        }
        stalls.forEach(own -> own.values().forEach(stall -> charge(stall, residences)));
        Performance with = residences.performance(without.method());
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(with.workloads());
        for (int c = 0; c < names.size(); c++) {
            String name = names.get(c);
            StallWait all = stalls.get(c).values().stream().map(Stall::lost).reduce(StallWait.NONE, StallWait::plus);
            if (all.whole().mean() > 0 || without.workload(name).distribution() != null) {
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
