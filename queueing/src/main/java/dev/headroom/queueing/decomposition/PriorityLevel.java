package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.preemption.PreemptedFlow;
import dev.headroom.queueing.preemption.UrgentLoad;
import java.util.List;

/**
 * The requests of one priority at a queue, taken to be open, and what they lose because urgent work comes in whole visits and not evenly.
 *
 * <p>That loss has two parts. The wait for a stall to end is the same for a short visit as for a long one. Those who piled up then share the
 * queue, so the rest is in proportion to a visit's length. One server has a formula for both. Several are seldom all taken, and leave a part of
 * their capacity in between, so they are solved as a Markov chain.
 */
final class PriorityLevel {
    private static final double FULLEST = 1 - 1e-9;

    /** Nearer to saturation, the chain gives the same multiple of the formula. */
    private static final double FULLEST_CHAIN = 0.999;

    /** The chain is not solved for a loss below this share of a visit. */
    private static final double NEGLIGIBLE = 1e-9;

    final int priority;

    // The shares that higher priorities and this one take of what the background leaves. Together they are below 1.
    final double above;
    final double equal;

    /** The mean demand that is left of an urgent request under way. */
    final double urgentRest;

    private final OperatingPoint point;
    private final int station;

    /** The mean demand of a visit, weighted by load. Visits that follow each other within a stall count as one. */
    private final double visit;

    // The mean seconds that such a visit loses in all, and until the stall ends.
    private final double lost;
    private final double stalled;

    PriorityLevel(OperatingPoint point, int station, int priority) {
        this.point = point;
        this.station = station;
        this.priority = priority;
        List<ResourceUse> own = point.layout.byResource.get(station).stream()
                .filter(use -> point.layout.priority(use) == priority)
                .toList();
        double load = own.stream().mapToDouble(point::load).sum();
        double background = point.background(station);
        double room = Math.max(point.rates(station).peak() - background, (point.total(station) - background) / FULLEST);
        UrgentBacklog urgent = UrgentBacklog.of(point, station, priority, Integer.MAX_VALUE);
        above = urgent.load() / room;
        equal = load / room;
        urgentRest = urgent.rest();
        double scaled = above > 0 ? scaledFromOneServer(1) : 0;
        visit = scaled > 0 && load > 0
                ? own.stream()
                        .mapToDouble(
                                use -> point.load(use) / load * use.demand().serviceTime() / exposed(use))
                        .sum()
                : 0;
        Resource queue = point.layout.resources[station];
        boolean several = queue.servers() > 1 && queue.speedup().isEmpty() && UrgentLoad.canStall(queue);
        if (several && visit > 0 && scaled > NEGLIGIBLE * visit) {
            double relief = Math.min(1, FULLEST_CHAIN / (above + equal));
            double left = relief * (1 - queue.background());
            UrgentLoad chain = new UrgentLoad(queue, left * above, urgentRest, Double.POSITIVE_INFINITY);
            lost = PreemptedFlow.atQueue(chain, queue, left * equal, visit).mean()
                    * scaled
                    / scaledFromOneServer(relief);
            stalled = Math.min(lost, chain.stalled() * chain.restOfStall());
        } else {
            lost = scaled;
            stalled = scaled * (1 - equal / (1 - above));
        }
    }

    /** The loss at a multiple of the load. Several servers get one server's, times their chance of being all busy. */
    private double scaledFromOneServer(double multiple) {
        ServiceRates rates = point.rates(station);
        double background = point.background(station);
        double busy = multiple * (above + equal);
        double wait = rates.stretch(background + busy * (rates.peak() - background)) - rates.stretch(background);
        return Math.max(0, wait) / busy * multiple * above * urgentRest / (1 - multiple * above);
    }

    /** The share of a use's visits that can find a stall. One that has just been served left no urgent work behind. */
    private double exposed(ResourceUse use) {
        double returning = Math.max(0, 1 - 1 / use.demand().visits());
        return 1 - returning * point.returnsWithin(use, urgentRest / (1 - above));
    }

    /** The mean seconds that a visit loses. */
    double lost() {
        return lost;
    }

    /** The seconds that a use loses for each second of its demand. */
    double lostPerDemand(ResourceUse use) {
        Demand demand = use.demand();
        return lost > 0
                ? exposed(use) * stalled / demand.serviceTime() + (visit > 0 ? (lost - stalled) / visit : 0)
                : 0;
    }
}
