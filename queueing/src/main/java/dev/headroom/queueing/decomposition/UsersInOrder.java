package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Workload;

/**
 * How serving in order changes the wait of a closed workload, as a multiple of its wait under processor sharing.
 *
 * <p>A newcomer waits in proportion to the rest of the visit under way, as Pollaczek and Khinchine have it. A user is no
 * newcomer, however, while the queue still remembers its last visit: it has sat out the work that it found then, and
 * finds only what came meanwhile. That holds between the visits of one request, and also across a short think time.
 */
final class UsersInOrder {
    /** The wait of a newcomer to a long queue, as a multiple of that under processor sharing. */
    private final double newcomer;

    private final double firstToEnd;
    /** The seconds for which a queue with nobody waiting remembers. The longer visits decide it. */
    private final double memory;

    private final double visits;
    private final double betweenVisits;
    private final double thinkTime;

    /** The last argument is the {@link ResidualVisits#firstToEnd} of the queue. */
    UsersInOrder(OperatingPoint point, ResourceUse use, double firstToEnd) {
        this.firstToEnd = firstToEnd;
        ResidualVisits found = new ResidualVisits();
        for (ResourceUse other : point.layout.byResource.get(use.resource())) {
            double met =
                    other.workload() == use.workload() ? 1 - 1 / Math.max(1 + 1e-9, point.users[use.workload()]) : 1;
            found.add(
                    met * point.load(other),
                    other.demand().serviceTime(),
                    other.demand().variability());
        }
        newcomer = found.moments().mean() / use.demand().serviceTime();
        memory = found.weightedBy(mean -> mean).mean()
                / point.rates(use.resource()).peak();
        Workload workload = point.layout.workloads[use.workload()];
        visits = Math.max(1, use.demand().visits());
        betweenVisits = point.layout.secondsBetweenVisits(use);
        thinkTime = ((Intensity.Closed) workload.intensity()).thinkTime()
                * visits
                / use.demand().visits();
    }

    static double firstToEnd(OperatingPoint point, int station) {
        ResidualVisits all = new ResidualVisits();
        for (ResourceUse use : point.layout.byResource.get(station)) {
            all.add(point.load(use), use.demand().serviceTime(), use.demand().variability());
        }
        return all.firstToEnd(point.layout.resources[station].oneReplica().servers());
    }

    /** Given the wait under processor sharing, per second of demand. */
    double factor(double wait) {
        double kept = Math.min(wait / (1 + wait), 1 - 1e-9);
        double first = newcomer * (kept + (1 - kept) * firstToEnd);
        double remembers = memory * (1 + wait);
        double soon = remembers / (remembers + betweenVisits);
        double later = remembers / (remembers + betweenVisits + thinkTime);
        // The share of a newcomer's excess over processor sharing follows e(k + 1) = r * kept * e(k) + 1 - r around the
        // user's cycle, where r is the chance of being remembered: soon within a request, and later after thinking.
        double ratio = soon * kept;
        double settled = (1 - soon) / (1 - ratio);
        double decay = Math.pow(ratio, visits - 1);
        double atFirst = (1 - later + later * kept * settled * (1 - decay)) / (1 - later * kept * decay);
        double share = settled + (atFirst - settled) * (1 - decay * ratio) / (1 - ratio) / visits;
        return 1 + (first - 1) * share;
    }
}
