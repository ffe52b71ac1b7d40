package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Work;

/**
 * How serving in order changes the wait of a closed workload, as a multiple of its wait under processor sharing.
 *
 * <p>A newcomer waits in proportion to the rest of the visit under way, as Pollaczek and Khinchine have it. A user is no
 * newcomer, however, while the queue still remembers its last visit: it has sat out the work that it found then, and
 * finds only what came meanwhile. That holds between the visits of one request, and also across a short think time.
 *
 * @param newcomer the wait of a newcomer to a long queue, as a multiple of that under processor sharing
 * @param memory the seconds for which a queue with nobody waiting remembers; the longer visits decide it
 */
record UsersInOrder(double newcomer, Servers servers, double memory, Returns returns) {
    /**
     * What having several servers changes.
     *
     * @param firstToEnd see {@link ResidualVisits#firstToEnd}
     * @param asOne see {@link OperatingPoint#oneServerWaitRatio}
     */
    record Servers(double firstToEnd, double asOne) {
        private static final Servers ONE = new Servers(1, 1);

        static Servers at(OperatingPoint point, int station) {
            ResidualVisits all = new ResidualVisits();
            for (ResourceUse use : point.layout.byResource.get(station)) {
                all.add(
                        point.load(use),
                        use.demand().serviceTime(),
                        use.demand().variability());
            }
            return new Servers(
                    all.firstToEnd(point.layout.resources[station].oneReplica().servers()),
                    point.oneServerWaitRatio(station));
        }
    }

    /** A request's visits, and the seconds between them and between requests. */
    private record Returns(double visits, double betweenVisits, double thinkTime) {}

    static UsersInOrder atQueue(OperatingPoint point, ResourceUse use, Servers servers) {
        ResidualVisits found = new ResidualVisits();
        for (ResourceUse other : point.layout.byResource.get(use.resource())) {
            double met =
                    other.workload() == use.workload() ? 1 - 1 / Math.max(1 + 1e-9, point.users[use.workload()]) : 1;
            found.add(
                    met * point.load(other),
                    other.demand().serviceTime(),
                    other.demand().variability());
        }
        double visits = Math.max(1, use.demand().visits());
        return new UsersInOrder(
                found.moments().mean() / use.demand().serviceTime(),
                servers,
                found.weightedBy(mean -> mean).mean()
                        / point.rates(use.resource()).peak(),
                new Returns(
                        visits,
                        point.layout.secondsBetweenVisits(use),
                        thinkTime(point, use) * visits / use.demand().visits()));
    }

    /** For the wait to get into a pool or lock, which a request takes once. */
    static UsersInOrder atPool(OperatingPoint point, ResourceUse taker, double newcomer, double memory) {
        Work work = point.layout.workloads[taker.workload()].work();
        double outside = work.totalSeconds()
                - work.heldUnder(point.layout.names[taker.resource()]).totalSeconds();
        return new UsersInOrder(
                newcomer, Servers.ONE, memory, new Returns(1, Math.max(0, outside), thinkTime(point, taker)));
    }

    private static double thinkTime(OperatingPoint point, ResourceUse use) {
        return ((Intensity.Closed) point.layout.workloads[use.workload()].intensity()).thinkTime();
    }

    /** Given the wait under processor sharing, per second of demand. */
    double factor(double wait) {
        double waits = busyShare(wait);
        double first = newcomer * (waits + (1 - waits) * servers.firstToEnd);
        double kept = busyShare(wait * servers.asOne);
        double remembers = memory * (1 + wait);
        double soon = remembers / (remembers + returns.betweenVisits);
        double later = remembers / (remembers + returns.betweenVisits + returns.thinkTime);
        // The share of a newcomer's excess over processor sharing follows e(k + 1) = r * kept * e(k) + 1 - r around the
        // user's cycle, where r is the chance of being remembered: soon within a request, and later after thinking.
        double ratio = soon * kept;
        double settled = (1 - soon) / (1 - ratio);
        double decay = Math.pow(ratio, returns.visits - 1);
        double atFirst = (1 - later + later * kept * settled * (1 - decay)) / (1 - later * kept * decay);
        double share = settled + (atFirst - settled) * (1 - decay * ratio) / (1 - ratio) / returns.visits;
        return 1 + (first - 1) * share;
    }

    /** The utilization at which one server has such a wait. */
    private static double busyShare(double wait) {
        return Math.min(wait / (1 + wait), 1 - 1e-9);
    }
}
