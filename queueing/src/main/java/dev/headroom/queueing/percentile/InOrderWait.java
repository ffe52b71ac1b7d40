package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;

/**
 * The wait at a queue that serves in order.
 *
 * <p>In an open queue, a wait is the sum of a geometric number of residual visits. With users that number varies less, since they
 * run out, and long visits are found less often, since a user waits for each of them only once.
 */
final class InOrderWait {
    private static final double FULLEST = 1 - 1e-9;

    /** The share of a saturated queue's variance that is put down to the number waiting, however much their lengths vary. */
    private static final double LEAST_FROM_COUNT = 0.1;

    private final Resource resource;
    private final WorkloadResult result;
    private final double thinkTime;
    private final double elsewhere;
    /** Counted in the seconds that the whole queue takes for them. */
    private final ResidualVisits found = new ResidualVisits();

    // These leave out the user who arrives.
    private double utilization;
    /** The mean seconds of work that wait. */
    private double queued;
    /** How much of that load falls away for each further second of waiting, as the users are held up. */
    private double selfLimiting;

    InOrderWait(Model model, Performance means, String workload, String queue) {
        resource = model.resource(queue);
        result = means.workload(workload);
        thinkTime = model.workload(workload).intensity() instanceof Intensity.Closed closed
                ? closed.thinkTime()
                : Double.POSITIVE_INFINITY;
        elsewhere = Math.max(0, result.responseTime() - result.residenceAt(queue));
        model.workloads().forEach((name, other) -> add(queue, other, means.workload(name), name.equals(workload)));
    }

    private void add(String queue, Workload workload, WorkloadResult solved, boolean own) {
        double users = workload.population();
        double flow = solved.throughput() * (own ? 1 - 1 / Math.max(1, users) : 1);
        double seconds = workload.work().secondsAt(queue);
        double waitPerDemand = flow > 0 && seconds > 0 ? Math.max(0, solved.residenceAt(queue) / seconds - 1) : 0;
        workload.work().forEach((name, demand) -> {
            if (name.equals(queue)) {
                double share = flow * demand.seconds() / resource.peakRate();
                double visit = demand.serviceTime() / resource.peakRate();
                found.add(share, visit, demand.variability());
                utilization += share;
                queued += share * waitPerDemand * demand.serviceTime();
                selfLimiting += share * solved.throughput() * demand.visits() / users;
            }
        });
    }

    /** Whether there is anybody to wait for. */
    boolean meetsOthers() {
        return found.any();
    }

    /** The sum of the waits of a request's visits, given its mean in seconds. */
    Moments over(double allVisits, double wait) {
        double crowded = OpenQueueWait.of(resource, utilization).crowded();
        double visits = waitingVisits(allVisits, wait, crowded);
        double each = wait / visits;
        double cycle = (thinkTime + result.responseTime()) / visits;
        // Of several servers the first to come free decides, unless the queue is long, and that favours the short
        // visits.
        double favour = (1 - 1 / resource.servers()) * (1 - crowded);
        Moments rest = found.weightedBy(mean -> 1 / (1 + mean / cycle) / Math.pow(mean, favour));
        double chance = Math.min(crowded, each / rest.mean());
        double further = Math.max(0, each / chance / rest.mean() - 1);
        double swing = 1 / (1 + further * (1 + further) / saturatedVariance(rest, 1 + further));
        double variance = swing * further * (1 + further);
        Moments count = Moments.about(1 + further, variance, variance * (2 * swing * (1 + further) - 1));
        double ifAny = each / chance;
        double carried = swing * further / (1 + swing * further) * ifAny / (ifAny + elsewhere / visits);
        return rest.summed(count).sometimes(chance).summed(visits, together(visits, carried));
    }

    /**
     * The variance of the number of rests that make up a wait, were the queue saturated. Its work is then a diffusion, which the arriving visits
     * stir and the users who run out pull back. What the rests' own lengths add to the wait is left out.
     */
    private double saturatedVariance(Moments rest, double count) {
        double ofWork = utilization * utilization / selfLimiting / rest.mean();
        double ofLengths = count * (rest.square() / rest.mean() / rest.mean() - 1);
        return ofWork > 0 ? Math.max(ofWork - ofLengths, LEAST_FROM_COUNT * ofWork) : Double.POSITIVE_INFINITY;
    }

    /** Short visits that follow each other soon sit out one long visit between them, and so count as fewer waits of a newcomer. */
    private double waitingVisits(double visits, double wait, double crowded) {
        double rest = crowded * found.moments().mean();
        double newcomer = rest / (1 - Math.min(FULLEST, utilization));
        // Users keep the line shorter than arrivals would.
        newcomer = Double.isFinite(thinkTime) ? Math.min(newcomer, rest + queued) : newcomer;
        return Math.max(1, Math.min(visits, wait / newcomer));
    }

    /** The variance of a sum as a multiple of that of independent terms, where each is so correlated with the next. */
    private static double together(double terms, double correlation) {
        double gap = 1 - correlation;
        return gap * terms < 1e-4
                ? terms
                : (1 + correlation) / gap - 2 * correlation * (1 - Math.pow(correlation, terms)) / (terms * gap * gap);
    }
}
