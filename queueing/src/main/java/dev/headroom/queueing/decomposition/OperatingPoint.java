package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.feedback.RepeatedVisits;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model at given throughputs. Each use has a demand in a separable network, and a residence time that is linear in
 * the stretch which that network gives it; scheduling and calibration set the line, and {@link UsersInOrder} bends it.
 * Pools and locks become stations from the inside out.
 */
final class OperatingPoint {
    /** A workload with no traffic still has times, so it gets a trace. */
    private static final double TRACE = 1e-40;

    private static final double FULLEST = 0.999;
    private static final double LEAST_WAIT = 1e-9;

    final IndexedModel layout;
    final double[] throughput;
    /** By workload; infinite for one that is open, or taken to be. */
    final double[] users;
    // By use.
    final double[] seconds;
    final double[] base;
    final double[] slope;
    /** Seconds for which urgent work or a long visit at the queue holds a request up before it gets into the pool around the use. */
    final double[] deferred;

    /** Set for the uses whose wait is not linear in the stretch. */
    private final @Nullable UsersInOrder[] inOrder;

    private final @Nullable PoolFlowEquivalent[] pools;
    private final Map<LevelPlace, PriorityLevel> levels = new HashMap<>();
    private final Map<Integer, UsersInOrder.Servers> serversInOrder = new HashMap<>();
    private final SharedStationSlowdown crowding;
    private final boolean filled;

    private record LevelPlace(int station, int priority) {}

    /**
     * @param filled whether pools are solved up to their size even where this load never takes them near it
     */
    OperatingPoint(
            IndexedModel layout, double[] throughput, double[] users, SharedStationSlowdown crowding, boolean filled) {
        this.layout = layout;
        this.throughput = new double[throughput.length];
        Arrays.setAll(this.throughput, c -> Math.max(throughput[c], TRACE));
        this.users = users;
        this.crowding = crowding;
        this.filled = filled;
        seconds = new double[layout.uses()];
        base = new double[layout.uses()];
        slope = new double[layout.uses()];
        deferred = new double[layout.uses()];
        inOrder = new UsersInOrder[layout.uses()];
        pools = new PoolFlowEquivalent[layout.names.length];
        for (int k = 0; k < layout.names.length; k++) {
            if (!layout.resources[k].isHeld()) {
                price(k);
            }
        }
    }

    private void price(int k) {
        List<ResourceUse> uses = layout.byResource.get(k);
        Resource resource = layout.resources[k];
        double peakRate = resource.peakRate();
        double plain = 0;
        for (ResourceUse use : uses) {
            plain += throughput[use.workload()] * use.demand().seconds() / peakRate;
        }
        double inflation = resource.inflation(resource.utilization(plain));
        for (ResourceUse use : uses) {
            seconds[use.id()] = use.demand().seconds() * inflation;
            base[use.id()] = seconds[use.id()];
        }
        if (layout.isDelay(k) || uses.isEmpty()) {
            return;
        }
        double quiet = rates(k).stretch(background(k));
        double[] scheduling = SchedulingWaitFactors.factors(this, k);
        double apart = ReplicaWaits.beyondOneQueue(this, k);
        for (int i = 0; i < uses.size(); i++) {
            ResourceUse use = uses.get(i);
            boolean isUser = Double.isFinite(users[use.workload()]);
            double factor = scheduling[i];
            if (isUser && resource.scheduling() == Resource.Scheduling.FCFS) {
                UsersInOrder returning = UsersInOrder.atQueue(this, use);
                // A pool's flow equivalent needs times that are linear in the stretch.
                inOrder[use.id()] = use.scope() == layout.outside ? returning : null;
                factor = use.scope() == layout.outside ? factor : returning.factor(likelyWait(k));
            }
            double felt = seconds[use.id()] * use.demand().queueing();
            slope[use.id()] = felt * factor;
            base[use.id()] += felt * (quiet * (1 - factor) - 1);
            // The wait of users is bounded by their number, which the separable network already sees to.
            base[use.id()] += isUser ? 0 : felt * factor * apart;
        }
    }

    /** Roughly the wait per second of demand at a shared queue: that of open load, but no more than the requests that can be there cause. */
    private double likelyWait(int station) {
        ServiceRates rates = rates(station);
        double others = -1;
        for (ResourceUse use : layout.byResource.get(station)) {
            others += use.scope() == layout.outside
                    ? users[use.workload()]
                    : Math.min(users[use.workload()], layout.slots(use.scope()));
        }
        double open =
                rates.stretch(Math.min(total(station), FULLEST * rates.peak())) / rates.stretch(background(station))
                        - 1;
        return open > 0 && others > 0 ? 1 / (1 / open + rates.peak() / others) : 0;
    }

    double residence(ResourceUse use, double stretch) {
        UsersInOrder users = inOrder[use.id()];
        if (users != null) {
            double quiet = rates(use.resource()).stretch(background(use.resource()));
            double wait = (stretch - quiet) * users.factor(Math.max(0, stretch / quiet - 1));
            return Math.max(0, seconds[use.id()] * (1 + use.demand().queueing() * (quiet - 1 + wait)));
        }
        return Math.max(0, base[use.id()] + slope[use.id()] * stretch);
    }

    /** Seconds of demand per second. */
    double load(ResourceUse use) {
        return throughput[use.workload()] * seconds[use.id()];
    }

    /** The visits of a use at its queue, with a share of its load. */
    RepeatedVisits visits(ResourceUse use, double share) {
        return RepeatedVisits.of(
                share * load(use), use.demand(), rates(use.resource()).peak(), layout.secondsElsewhere(use));
    }

    /** What an arrival finds under way at a queue. */
    ResidualVisits residualVisits(int station) {
        ResidualVisits all = new ResidualVisits();
        for (ResourceUse use : layout.byResource.get(station)) {
            all.add(load(use), use.demand().serviceTime(), use.demand().variability());
        }
        return all;
    }

    /** The chance that a request is back at a queue before that has done so many seconds of demand. */
    double returnsWithin(ResourceUse use, double work) {
        return 1 / (1 + layout.secondsBetweenVisits(use) * rates(use.resource()).peak() / work);
    }

    /**
     * The wait at one shared server that is as busy as a queue, as a multiple of the wait at that queue. Several servers are seldom all taken,
     * but once they are, their line lasts as long as that of one server.
     */
    double oneServerWaitRatio(int station) {
        ServiceRates rates = rates(station);
        double utilization = Math.min(FULLEST, total(station) / rates.peak());
        double wait = rates.stretch(utilization * rates.peak()) * rates.at(1) - 1;
        return wait > LEAST_WAIT ? Math.max(1, utilization / (1 - utilization) / wait) : 1;
    }

    /** Of a queue that serves in order, worked out on first use. */
    UsersInOrder.Servers serversInOrder(int station) {
        return serversInOrder.computeIfAbsent(station, unused -> UsersInOrder.Servers.at(this, station));
    }

    /** Each priority at a queue, solved on first use. */
    PriorityLevel level(int station, int priority) {
        return levels.computeIfAbsent(
                new LevelPlace(station, priority), place -> new PriorityLevel(this, station, priority));
    }

    /** The requests per second that take a pool or lock. */
    double flow(int pool) {
        double flow = 0;
        for (ResourceUse taker : layout.byResource.get(pool)) {
            flow += throughput[taker.workload()];
        }
        return flow;
    }

    ServiceRates rates(int station) {
        ServiceRates fixed = layout.rates[station];
        return fixed != null ? fixed : pool(station).rates;
    }

    /** Solves a pool on first use, which also prices the uses that take it. */
    PoolFlowEquivalent pool(int resource) {
        PoolFlowEquivalent pool = pools[resource];
        if (pool == null) {
            pool = new PoolFlowEquivalent(this, resource, filled);
            pools[resource] = pool;
        }
        return pool;
    }

    /** A pool's background has already taken its slots. */
    double background(int station) {
        Resource resource = layout.resources[station];
        return resource.isHeld() ? 0 : resource.background() * resource.peakRate();
    }

    double total(int station) {
        double total = background(station);
        for (ResourceUse use : layout.byResource.get(station)) {
            total += load(use);
        }
        return total;
    }

    /**
     * The load from other scopes that a scope meets at a station, to be concealed as if it were open. A request does
     * not meet itself, so where few can be about, as in a small pool or class, that load counts for less, and for
     * nothing where there is a server for each.
     */
    double foreign(int scope, int station) {
        List<ResourceUse> uses = layout.byResource.get(station);
        double own = 0;
        double[] ownByWorkload = new double[throughput.length];
        for (ResourceUse use : uses) {
            if (use.scope() == scope && (scope != layout.outside || Double.isFinite(users[use.workload()]))) {
                own += load(use);
                ownByWorkload[use.workload()] += load(use);
            }
        }
        double foreign = background(station);
        double spare = Math.max(0, layout.resources[station].servers() - 1);
        for (ResourceUse use : uses) {
            if (use.scope() != scope) {
                int c = use.workload();
                double itself = own > 0 ? ownByWorkload[c] / own / Math.max(1, users[c]) : 0;
                double met = 1 - Math.max(itself, 1 / Math.max(1, layout.mostInBoth(scope, use.scope()) - spare));
                foreign += load(use)
                        * (Double.isFinite(users[c])
                                ? Math.min(met, crowding.ratio(station, use.scope(), scope))
                                : met);
            }
        }
        return foreign;
    }
}
