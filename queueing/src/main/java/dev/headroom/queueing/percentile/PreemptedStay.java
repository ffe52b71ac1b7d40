package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.preemption.PreemptedFlow;
import dev.headroom.queueing.preemption.UrgentLoad;
import java.util.ArrayList;
import java.util.List;

/**
 * The time of an open request at a queue where open requests preempt it. The work that it finds, and its own, are both drawn out by the busy
 * periods of the urgent work that comes meanwhile. For one server, one visit and like equals served in order, that is the exact M/G/1 queue with
 * preemptive resume. Otherwise it gives only the shape. Several servers are seldom all taken, and their stalls come from a Markov chain.
 */
final class PreemptedStay {
    private static final double FULLEST = 1 - 1e-9;

    /** A larger queue's stalls are given the shape of this one's. */
    private static final double MOST_SERVERS = 32;

    /** Of the wait that is not for a stall: that of a queue whose servers are all busy half of the time. */
    private static final double WAIT_VARIABILITY = 3;

    private final Resource resource;

    // Counted in the seconds that the whole queue takes for them.
    private final ResidualVisits urgent = new ResidualVisits();
    private final ResidualVisits ahead = new ResidualVisits();
    private final double ownSeconds;

    private double urgentUtilization;
    private double utilization;

    /** @param gap the demand elsewhere for each visit */
    private record Visits(Demand demand, double utilization, double gap, boolean preempt) {}

    PreemptedStay(Model model, String workload, String queue) {
        resource = model.resource(queue);
        ownSeconds = model.workload(workload).work().secondsAt(queue) / resource.peakRate();
        List<Visits> met = visitsMet(model, queue, model.workload(workload).priority());
        double underWay = 0;
        for (Visits visits : met) {
            utilization += visits.utilization;
            urgentUtilization += visits.preempt ? visits.utilization : 0;
            underWay += visits.preempt ? visits.utilization * visits.demand.residualTime() : 0;
        }
        double stall = underWay / urgentUtilization / resource.peakRate() / Math.pow(1 - urgentUtilization, 2);
        met.forEach(visits -> add(visits, stall));
    }

    private static List<Visits> visitsMet(Model model, String queue, int level) {
        List<Visits> met = new ArrayList<>();
        double[] rates = model.arrivalRates();
        int c = 0;
        for (Workload other : model.workloads().values()) {
            double share = rates[c++] / model.resource(queue).peakRate();
            double total = other.work().totalSeconds();
            other.work().forEach((name, demand) -> {
                if (name.equals(queue) && other.priority() >= level && demand.seconds() > 0) {
                    double gap = Math.max(0, total - demand.seconds()) / demand.visits();
                    met.add(new Visits(demand, share * demand.seconds(), gap, other.priority() > level));
                }
            });
        }
        return met;
    }

    /** Urgent visits that follow each other within a stall count as one, of the length that leaves as many to follow. */
    private void add(Visits visits, double stall) {
        Demand demand = visits.demand;
        double run = visits.preempt ? 1 + 2 * ResidualVisits.following(demand.visits(), visits.gap, stall) : 1;
        double seconds = run * demand.serviceTime() / resource.peakRate();
        // Equals share the queue, so one of them does only about as much work meanwhile as the request itself.
        double met = visits.preempt ? seconds : seconds * Math.min(1, 2 * ownSeconds / (seconds + ownSeconds));
        ahead.add(visits.utilization, met, demand.variability() / run);
        if (visits.preempt) {
            urgent.add(visits.utilization, seconds, demand.variability() / run);
        }
    }

    /** The stalls of a request that holds a pool or lock at the queue are counted with that pool. */
    static boolean applies(Model model, String workload, String queue) {
        Workload own = model.workload(workload);
        return model.open()
                && model.resource(queue).scheduling() == Resource.Scheduling.PRIORITY
                && own.work().holding().values().stream().allMatch(held -> held.secondsAt(queue) == 0);
    }

    /** Whether there is urgent work, and time left beside it. Nothing else may be asked otherwise. */
    boolean happens() {
        return urgent.any() && utilization <= FULLEST;
    }

    /** A request's service and its waits together, given the mean seconds of those waits. */
    Moments around(Moments service, double wait) {
        Moments stalls = resource.servers() > 1 ? stallsOfSeveralServers(service.mean()) : Moments.NONE;
        if (!(stalls.mean() > 0)) {
            return atOneServer(service, wait);
        }
        return wait <= stalls.mean()
                ? service.plus(stalls.sometimes(wait / stalls.mean()))
                : service.plus(stalls).plus(Moments.waiting(wait - stalls.mean(), WAIT_VARIABILITY));
    }

    private Moments stallsOfSeveralServers(double demand) {
        Resource queue = resource.withServers(Math.min(MOST_SERVERS, resource.servers()));
        UrgentLoad preempting = new UrgentLoad(
                queue, urgentUtilization, urgent.moments().mean() * queue.peakRate(), Double.POSITIVE_INFINITY);
        double visit = demand * queue.peakRate() / resource.peakRate();
        return PreemptedFlow.atQueue(preempting, queue, utilization - urgentUtilization, visit)
                .whole();
    }

    private Moments atOneServer(Moments service, double wait) {
        double slowing = 1 / (1 - urgentUtilization);
        Moments rest = urgent.moments();
        double square = 2 * urgentUtilization * rest.mean();
        double variance = square * Math.pow(slowing, 3);
        double skew = 3 * Math.pow(slowing, 4) * (urgentUtilization * rest.square() + square * square * slowing);
        Moments found = ahead.moments().repeated(utilization).sometimes(utilization);
        Moments lost = Moments.about(slowing, variance, skew)
                .summed(found)
                .plus(Moments.about(slowing - 1, variance, skew).summed(service));
        double share = wait / lost.mean();
        double covariance = share * (slowing - 1) * (service.square() - service.mean() * service.mean());
        return service.plus(share <= 1 ? lost.sometimes(share) : lost.summed(share, 1), covariance);
    }
}
