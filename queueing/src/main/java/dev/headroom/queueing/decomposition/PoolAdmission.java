package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The wait to get into a pool or lock, given the stretch at the station that stands for it in a separable network. */
final class PoolAdmission {
    /**
     * A pool as one load-dependent station.
     *
     * @param limit the most that it passes, as a multiple of its present flow
     * @param inside the separable stretch of those inside, without the wait to get in
     * @param load the seconds per second for which it would be held if no holder met another
     * @param full the population of the separable network when the pool is full
     */
    record Station(int resource, ServiceRates rates, double limit, double inside, double load, double full) {}

    private final OperatingPoint point;
    private final Station pool;
    private final HoldingVariability variability;
    private final List<ResourceUse> takers;
    private final double slots;
    private final double queueing;
    private final double waitPerStretch;
    /** The seconds for which the line of a full pool remembers a holder. The longer holders decide it. */
    private final double memory;

    /** Also prices the takers: the station's load is shared among them by the time for which each holds it when alone. */
    PoolAdmission(
            OperatingPoint point,
            Station pool,
            HoldingVariability variability,
            ToDoubleFunction<ResourceUse> heldAlone) {
        this.point = point;
        this.pool = pool;
        this.variability = variability;
        takers = point.layout.byResource.get(pool.resource);
        slots = point.layout.slots(pool.resource);
        queueing = point.layout.resources[pool.resource].queueing();
        double held = 0;
        for (ResourceUse taker : takers) {
            point.seconds[taker.id()] = heldAlone.applyAsDouble(taker);
            held += point.load(taker);
        }
        waitPerStretch = variability.factor() * queueing * pool.load / point.flow(pool.resource);
        double squares = 0;
        double cubes = 0;
        for (ResourceUse taker : takers) {
            double seconds = point.seconds[taker.id()];
            point.seconds[taker.id()] = seconds * pool.load / held;
            point.slope[taker.id()] = waitPerStretch;
            point.base[taker.id()] = seconds + waitPerStretch * (Math.max(0, 1 - slots) - 1);
            squares += point.load(taker) * point.seconds[taker.id()];
            cubes += point.load(taker) * point.seconds[taker.id()] * point.seconds[taker.id()];
        }
        memory = cubes / squares / pool.rates.peak();
    }

    /** The part of a taker's separable stretch at this station that is spent in waiting to get in. */
    double waitingPart(ResourceUse taker, double stretch) {
        double users = takers.stream()
                .filter(other -> other.scope() == taker.scope())
                .mapToDouble(other -> point.users[other.workload()])
                .sum();
        if (Double.isInfinite(users) || pool.full <= 1) {
            return Math.max(0, stretch - pool.inside);
        }
        double most =
                taker.scope() == point.layout.outside ? users : Math.min(users, point.layout.slots(taker.scope()));
        return new UsersAtPool(pool.rates, pool.full, most).waitingPart(stretch);
    }

    /** The felt wait of a taker whose {@link #waitingPart} is given. */
    double waitToGetIn(ResourceUse taker, double beyond) {
        double waiting = beyond * pool.rates.peak() / pool.limit;
        // Closed workloads can keep a pool full with few waiting, and then a place comes free as often as under less
        // load.
        boolean users = takers.stream().anyMatch(this::isUser);
        double busy = Math.min(1 / pool.limit, users ? Math.max(0.5, waiting / (1 + waiting)) : 1);
        double deferred = deferred(taker);
        if (point.layout.resources[pool.resource].scheduling() != Resource.Scheduling.PRIORITY) {
            // Those whom urgent work holds up stand in the same line as the urgent takers.
            for (ResourceUse other : takers) {
                boolean lower = point.layout.priority(other) < point.layout.priority(taker);
                deferred = lower ? Math.max(deferred, deferred(other)) : deferred;
            }
        }
        double inLine = beyond * inOrder(taker, beyond) * SchedulingWaitFactors.admission(point, taker, busy);
        return waitPerStretch * (inLine + Math.max(0, 1 - slots)) + deferred;
    }

    private double deferred(ResourceUse taker) {
        double seconds = 0;
        for (ResourceUse use : taker.inside()) {
            seconds += point.deferred[use.id()]
                    * use.demand().queueing()
                    * use.demand().awaited();
        }
        return seconds;
    }

    /** A taker's wait as a multiple of a newcomer's at a long line. A user who soon returns sits out each long holder only once. */
    private double inOrder(ResourceUse taker, double beyond) {
        double newcomer = waitPerStretch / queueing / point.seconds[taker.id()];
        double sooner = beyond > 0 ? sooner(taker, beyond) : 1;
        return isUser(taker) && taker.scope() == point.layout.outside && newcomer > 0 && memory > 0
                ? UsersInOrder.atPool(point, taker, newcomer * sooner, memory).factor(beyond) / newcomer
                : sooner;
    }

    /**
     * While the line is short, the first holder to leave decides. Users can keep a pool busy with a short line, so for them its length
     * counts too, against the square root of the slots, which is how far the number of long holders strays.
     */
    private double sooner(ResourceUse taker, double beyond) {
        double line = beyond * Math.sqrt(pool.rates.peak());
        double lasting = Math.min(1 / pool.limit, isUser(taker) ? line / (1 + line) : 1);
        return ResidualVisits.sooner(variability.firstToLeave(), lasting);
    }

    private boolean isUser(ResourceUse taker) {
        return Double.isFinite(point.users[taker.workload()]);
    }
}
