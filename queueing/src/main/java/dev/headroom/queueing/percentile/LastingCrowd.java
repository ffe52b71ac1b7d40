package dev.headroom.queueing.percentile;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Map;

/**
 * The requests that share a queue with a pool's holders, hold nothing themselves, and stay longer. While many of them are there, every holder
 * is slow and the wait for the pool is long, so that wait varies more than its mean implies.
 */
final class LastingCrowd {
    /** A crowd counts in so far as it outlasts so many stays of a holder, since the pool's queue needs that long to follow it. */
    private static final double STAYS_TO_FOLLOW = 2;

    private LastingCrowd() {}

    /**
     * The coefficient of variation that they give a holder's time at the queue.
     *
     * @param holderStay the seconds that a holder spends at the queue and in waiting for the pool
     */
    static double sway(Model model, Performance means, String queue, String holder, double holderStay) {
        Resource resource = model.resource(queue);
        if (!resource.isQueue() || !new SharingCrowd(model, means.resource(queue), queue, holder).sharesEqually()) {
            return 0;
        }
        double lasting = 0;
        double company = 0;
        for (Map.Entry<String, Workload> entry : model.workloads().entrySet()) {
            Workload workload = entry.getValue();
            Demand free = workload.work().demands().get(queue);
            WorkloadResult result = means.workload(entry.getKey());
            if (free != null && free.seconds() > 0 && result.throughput() > 0) {
                double stay = result.residenceAt(queue)
                        * free.seconds()
                        / workload.work().secondsAt(queue);
                double users = Math.max(1, workload.population());
                double present = result.throughput() * stay;
                // The number of users there is binomial, until they hold each other up.
                double variance = present * Math.max(0, 1 - present / users);
                lasting += variance * Math.pow(stay / (stay + STAYS_TO_FOLLOW * holderStay), 2);
                company += variance * Workload.othersAmong(users);
            }
        }
        double sway = Math.sqrt(lasting * (1 + company / resource.servers()))
                / Math.max(resource.servers(), 1 + means.resource(queue).queueLength());
        // An overloaded queue has no steady crowd.
        return Double.isFinite(sway) ? sway : 0;
    }
}
