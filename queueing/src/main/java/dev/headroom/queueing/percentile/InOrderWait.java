package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.feedback.FeedbackQueue;
import dev.headroom.queueing.feedback.RepeatedVisits;
import dev.headroom.queueing.feedback.RunDelays;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The wait at a queue that serves in order.
 *
 * <p>In an open queue, a wait is the sum of a geometric number of residual visits. With users that number varies less, since they
 * run out, and long visits are found less often, since a user waits for each of them only once.
 */
final class InOrderWait {
    private static final double FULLEST = 1 - 1e-9;

    private final String queue;
    private final Resource resource;
    private final Work work;
    private final WorkloadResult result;
    private final double thinkTime;
    private final double elsewhere;
    /** The chance that an open arrival would find every server busy. */
    private final double crowded;
    /** Counted in the seconds that the whole queue takes for them. */
    private final ResidualVisits found = new ResidualVisits();

    private final List<RepeatedVisits> kinds = new ArrayList<>();

    // These leave out the user who arrives.
    private final UsersInLine others = new UsersInLine();
    /** The mean seconds of work that wait. */
    private double queued;

    InOrderWait(Model model, Performance means, String workload, String queue) {
        this.queue = queue;
        resource = model.resource(queue);
        work = model.workload(workload).work();
        result = means.workload(workload);
        thinkTime = model.workload(workload).intensity() instanceof Intensity.Closed closed
                ? closed.thinkTime()
                : Double.POSITIVE_INFINITY;
        elsewhere = Math.max(0, result.responseTime() - result.residenceAt(queue));
        model.workloads().forEach((name, other) -> add(model, other, means.workload(name), name.equals(workload)));
        // The others take up some of what a user leaves while it is away: the queue is idle only then.
        double away = 1
                - result.throughput()
                        * result.residenceAt(queue)
                        / model.workload(workload).population();
        double idle = Math.max(0, 1 - means.resource(queue).utilization());
        double seen = away > 0 && away < 1 ? Math.max(others.utilization(), 1 - idle / away) : others.utilization();
        crowded = OpenQueueWait.of(resource, seen).crowded();
    }

    private void add(Model model, Workload workload, WorkloadResult solved, boolean own) {
        double users = workload.population();
        double flow = solved.throughput() * (own ? Workload.othersAmong(users) : 1);
        double seconds = workload.work().secondsAt(queue);
        double waitPerDemand = flow > 0 && seconds > 0 ? Math.max(0, solved.residenceAt(queue) / seconds - 1) : 0;
        double most = Math.min(users, slotsAround(model, workload.work()));
        workload.work().forEach((name, demand) -> {
            if (name.equals(queue) && demand.seconds() > 0) {
                double share = flow * demand.seconds() / resource.peakRate();
                double visit = demand.serviceTime() / resource.peakRate();
                found.add(share, visit, demand.variability());
                kinds.add(RepeatedVisits.of(
                        share, demand, resource.peakRate(), workload.work().totalSeconds() - demand.seconds()));
                others.add(
                        share,
                        Moments.gamma(visit, demand.variability()),
                        visit * (1 + waitPerDemand),
                        solved.throughput() * demand.visits() / users,
                        Math.min(1, solved.throughput() * solved.residenceAt(queue) / most));
                queued += share * waitPerDemand * demand.serviceTime();
            }
        });
    }

    /** The slots of the smallest pool or lock that is held while the queue is used. */
    private double slotsAround(Model model, Work holder) {
        return model.resources().keySet().stream()
                .filter(pool -> holder.heldUnder(pool).secondsAt(queue) > 0)
                .mapToDouble(pool -> model.resource(pool).servers())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Whether there is anybody to wait for. */
    boolean meetsOthers() {
        return found.any();
    }

    /** A request's time at the queue, from its service and the mean seconds that all its visits wait. */
    Moments around(Moments served, double visits, double wait) {
        double times = waitingVisits(visits, wait);
        Moments behindOne = found.weightedBy(likelihood(times), others.mostBehindOneVisit(resource.servers()));
        Moments amongFew = served.plus(summed(behindOne, Moments.NONE, times, wait));
        return FeedbackQueue.hasReturns(kinds)
                ? runByRun(served, visits, wait).or(amongFew, FeedbackQueue.validity(others.presentShare()))
                : amongFew;
    }

    /** The chance that any of a request's visits waits. */
    double chanceOfWaiting(double visits, double wait) {
        return 1 - Math.pow(1 - crowded, waitingVisits(visits, wait));
    }

    /** Among arrivals, each run of visits waits for the further visits of those that it finds, and for all that comes meanwhile. */
    private Moments runByRun(Moments served, double visits, double wait) {
        double seconds = work.secondsAt(queue);
        RepeatedVisits own = RepeatedVisits.of(
                0, Demand.of(visits, seconds / visits), resource.peakRate(), work.totalSeconds() - seconds);
        FeedbackQueue line = new FeedbackQueue(kinds, others.utilization());
        double runs = line.runs(own);
        RunDelays delays = new RunDelays(line, visits / runs);
        Moments behindOne = delays.behindOne(likelihood(runs));
        Moments meanwhile = delays.duringOwnVisits(own.seconds());
        meanwhile = meanwhile.summed(wait / runs / (line.meanFound() * behindOne.mean() + meanwhile.mean()), 1);
        double covariance = served.variance() * runs * meanwhile.mean() / served.mean();
        return served.plus(summed(behindOne, meanwhile, runs, wait), covariance);
    }

    /** How much more or less often than by its load a visit is found, by its mean rest, if a request waits so many times. */
    private DoubleUnaryOperator likelihood(double times) {
        double cycle = (thinkTime + result.responseTime()) / times;
        // Of several servers the first to come free decides, unless the queue is long, and that favours the short
        // visits.
        double favour = (1 - 1 / resource.servers()) * (1 - crowded);
        return mean -> 1 / (1 + mean / cycle) / Math.pow(mean, favour);
    }

    /**
     * The sum of a request's waits, which has the given mean.
     *
     * @param behindOne what each request that is found adds to one wait
     * @param meanwhile what is added to it whatever is found
     */
    private Moments summed(Moments behindOne, Moments meanwhile, double times, double wait) {
        double each = wait / times;
        double behindAll = each - meanwhile.mean();
        double chance = Math.min(crowded, behindAll / behindOne.mean());
        double further = Math.max(0, behindAll / chance / behindOne.mean() - 1);
        double swing = 1 / (1 + further * (1 + further) / others.saturatedVariance(behindOne, 1 + further));
        double variance = swing * further * (1 + further);
        Moments count = Moments.about(1 + further, variance, variance * (2 * swing * (1 + further) - 1));
        double ifAny = each / chance;
        double carried = swing * further / (1 + swing * further) * ifAny / (ifAny + elsewhere / times);
        Moments ifCrowded = behindOne.summed(count).narrowed(Math.pow(others.varianceLeft(), 1 - swing));
        return ifCrowded.sometimes(chance).plus(meanwhile).summed(times, together(times, carried));
    }

    /** Short visits that follow each other soon sit out one long visit between them, and so count as fewer waits of a newcomer. */
    private double waitingVisits(double visits, double wait) {
        double rest = crowded * found.moments().mean();
        double newcomer = rest / (1 - Math.min(FULLEST, others.utilization()));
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
