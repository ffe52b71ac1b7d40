package dev.headroom.queueing.percentile;

import dev.headroom.queueing.distribution.Moments;
import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;

/**
 * The time of an open request at a queue where open requests preempt it. The work that it finds, and its own, are both drawn out by the busy
 * periods of the urgent work that comes meanwhile. For one server, one visit and equals served in order, that is the exact M/G/1 queue with
 * preemptive resume. Otherwise it gives only the shape.
 */
final class PreemptedStay {
    private static final double FULLEST = 1 - 1e-9;

    private final Resource resource;

    // Counted in the seconds that the whole queue takes for them.
    private final ResidualVisits urgent = new ResidualVisits();
    private final ResidualVisits ahead = new ResidualVisits();

    private double urgentUtilization;
    private double utilization;

    PreemptedStay(Model model, String workload, String queue) {
        resource = model.resource(queue);
        int level = model.workload(workload).priority();
        double[] rates = model.arrivalRates();
        int c = 0;
        for (Workload other : model.workloads().values()) {
            double rate = rates[c++];
            if (other.priority() >= level) {
                add(queue, other, rate, other.priority() > level);
            }
        }
    }

    private void add(String queue, Workload workload, double rate, boolean preempts) {
        workload.work().forEach((name, demand) -> {
            if (name.equals(queue)) {
                double share = rate * demand.seconds() / resource.peakRate();
                double visit = demand.serviceTime() / resource.peakRate();
                ahead.add(share, visit, demand.variability());
                utilization += share;
                if (preempts) {
                    urgent.add(share, visit, demand.variability());
                    urgentUtilization += share;
                }
            }
        });
    }

    /** The stalls of a request that holds a pool or lock at the queue are counted with that pool. */
    static boolean applies(Model model, String workload, String queue) {
        Workload own = model.workload(workload);
        return model.open()
                && model.resource(queue).scheduling() == Resource.Scheduling.PRIORITY
                && own.work().holding().values().stream().allMatch(held -> held.secondsAt(queue) == 0);
    }

    /** A request's service and its waits together, given the mean seconds of those waits. */
    Moments around(Moments service, double wait) {
        if (!urgent.any() || utilization > FULLEST) {
            return service.plus(Moments.constant(wait));
        }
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
