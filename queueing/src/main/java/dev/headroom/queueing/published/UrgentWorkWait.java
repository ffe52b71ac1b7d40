package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Map;

/**
 * What shadow servers leave out for an open workload: a request also waits for the urgent work that it finds on arrival,
 * which matters where urgent visits are long. The whole mean backlog makes one open server exact.
 */
final class UrgentWorkWait {
    private UrgentWorkWait() {}

    /** The further wait per second of a workload's demand at a queue, given a solution that had {@code applied}. */
    static double perDemand(Model model, String name, String queue, double applied, Performance solved) {
        Workload workload = model.workload(name);
        WorkloadResult own = solved.workload(name);
        Resource resource = model.resource(queue);
        Map<String, Double> shares = solved.resource(queue).shares();
        double urgent = 0;
        double backlog = 0;
        for (String other : shares.keySet()) {
            if (model.workload(other).priority() > workload.priority()) {
                WorkloadResult result = solved.workload(other);
                Work work = model.workload(other).work();
                urgent += shares.getOrDefault(other, 0.0);
                backlog += result.throughput()
                        * result.residenceAt(queue)
                        * work.secondsAt(queue)
                        / visits(work, queue)
                        / resource.peakRate();
            }
        }
        double demand = workload.work().secondsAt(queue);
        double room = 1 - resource.background() - urgent;
        if (demand == 0 || urgent == 0 || room <= 0 || !Double.isFinite(backlog + own.responseTime())) {
            return 0;
        }
        // About the chance that urgent work has every server, over its chance of having the only one.
        double found = backlog * Math.pow(urgent, Math.max(0, Math.sqrt(2 * resource.peakRate() + 2) - 2));
        double visits = visits(workload.work(), queue);
        double stretch = Math.max(1, own.residenceAt(queue) / demand - applied);
        return stretch * found * visits / demand;
    }

    static double visits(Work work, String queue) {
        Demand own = work.demands().getOrDefault(queue, Demand.of(0));
        return (own.seconds() > 0 ? own.visits() : 0)
                + work.holding().values().stream()
                        .mapToDouble(held -> visits(held, queue))
                        .sum();
    }
}
