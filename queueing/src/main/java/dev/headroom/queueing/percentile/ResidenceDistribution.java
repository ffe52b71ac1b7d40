package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.ResourceResult;

/**
 * The time that a request spends at one resource. The variance is exact for one exponential server, whether shared or
 * first come first served. Where a closed population or a pool keeps a queue shorter than an open one at that
 * utilization, it also varies less.
 *
 * @param sway the standard deviation that comes from how crowded the resource happens to be, which requests that are
 *     there at about the same time have in common
 */
record ResidenceDistribution(Moments time, double sway) {
    /**
     * A wait beyond the usual, as behind a burst, lasts no more than so many mean response times when it is met. At servers that are
     * hardly ever all busy it would otherwise seem so rare and so long that no distribution could fit it.
     */
    private static final double LONGEST_EXCESS = 10;

    /** From the mean. It and the service are in units of the mean response time. */
    static ResidenceDistribution at(SharingCrowd others, AwaitedService service, double seconds, boolean open) {
        Resource replicated = others.model().resource(others.queue());
        ResourceResult result = others.result();
        double utilization = others.utilization();
        Resource resource = replicated.oneReplica();
        if (resource.kind() == Resource.Kind.DELAY) {
            return new ResidenceDistribution(Moments.gamma(seconds, service.variability()), 0);
        }
        double demand = service.seconds() * resource.inflation(result.utilization());
        double slowness = resource.quotaPeriod() > 0 ? 0 : 1 / resource.rate(1) - 1;
        double alone = Math.min(seconds, demand * (1 + service.queueing() * slowness));
        double wait = seconds - alone;
        if (alone <= 0 || wait <= 1e-9) {
            return new ResidenceDistribution(Moments.gamma(seconds, service.variability()), 0);
        }
        OpenQueueWait queue = OpenQueueWait.of(resource, utilization);
        double unbounded = demand * service.queueing() * queue.openWait();
        boolean inOrder = resource.scheduling() == Resource.Scheduling.FCFS || resource.attachment() != null;
        // Visits to a shared server meet different crowds only as far as the request is elsewhere in between.
        // A wait beyond the usual is for others' longer visits, and the request's own visits mostly meet the same one.
        // Users are too few for it to grow as long.
        double forLongerVisits = open ? Math.max(0, 1 - unbounded / wait) : 0;
        double elsewhere = Math.max(0, 1 - seconds);
        double away = inOrder ? 1 - forLongerVisits * wait / (wait + elsewhere) : elsewhere;
        double apart = 1 + Math.max(0, service.visits() - 1) * (1 - utilization) * away * away;
        // A weight scales the wait of a user, and says nothing of how large a crowd the users can make.
        double crowd =
                !open && others.isWeighted() ? meanWait(replicated, result) / queue.openWait() : wait / unbounded;
        double swing = queue.crowdedAtLeast((wait - unbounded) / LONGEST_EXCESS).swing() * Math.min(1, crowd) / apart;
        if (inOrder) {
            double ahead = resource.peakRate() * Math.max(wait / alone, 1e-9) * Math.max(1, service.visits());
            double turns = utilization < 0.99 && wait > 0.5 * unbounded ? queue.turns() / apart : 1 / ahead;
            return new ResidenceDistribution(
                    Moments.gamma(alone, service.variability()).plus(Moments.waiting(wait, swing + turns)),
                    wait * Math.sqrt(swing));
        }
        boolean ranked = resource.scheduling() == Resource.Scheduling.PRIORITY && !others.sharesEqually();
        double preempted = ranked ? forLongerVisits : 0;
        double swings = (1 - preempted) * (1 - utilization) * Math.sqrt(Math.max(1, resource.peakRate()));
        double averaged = swing * others.varianceLeft(swings);
        return new ResidenceDistribution(
                Moments.gamma(1, service.variability())
                        .times(Moments.constant(alone).plus(Moments.waiting(wait, averaged))),
                wait * Math.sqrt(averaged));
    }

    /** Per second of demand, over all workloads. */
    private static double meanWait(Resource resource, ResourceResult result) {
        double load = (result.utilization() - resource.background()) * resource.peakRate();
        return load > 0 ? Math.max(0, result.queueLength() / load - 1 / resource.rate(1)) : 0;
    }
}
