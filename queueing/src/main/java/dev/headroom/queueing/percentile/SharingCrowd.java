package dev.headroom.queueing.percentile;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.ResourceResult;
import java.util.Map;

/**
 * The requests that share a queue with one workload's. Their number swings, and a request that stays for many of those swings meets nearly the
 * mean. Shorter requests come and go sooner, so a long request averages them out, while a short one takes the long ones as it finds them.
 */
record SharingCrowd(Model model, ResourceResult result, String queue, String workload) {
    /** The queue's utilization without the requests that the workload's own preempt, which it never meets. */
    double utilization() {
        double preempted = 0;
        for (Map.Entry<String, Double> share : result.shares().entrySet()) {
            preempted += givesWay(share.getKey()) ? share.getValue() : 0;
        }
        return Math.max(0, result.utilization() - preempted);
    }

    /** Whether weights give some of them larger shares than others. */
    boolean isWeighted() {
        return model.resource(queue).scheduling() == Resource.Scheduling.WEIGHTED && !sharesEqually();
    }

    /** Whether all who use the queue get equal shares of it, whatever its scheduling is called. */
    boolean sharesEqually() {
        Resource resource = model.resource(queue);
        Workload own = model.workload(workload);
        if (!model.tasks().isEmpty()) {
            return resource.scheduling() == Resource.Scheduling.PROCESSOR_SHARING;
        }
        return model.workloads().values().stream()
                .allMatch(other -> other.work().secondsAt(queue) == 0 || resource.sharesEqually(own, other));
    }

    /** In a model with tasks, it is they that have the priorities. */
    private boolean givesWay(String name) {
        Workload other = model.workloads().get(name);
        return other != null
                && model.tasks().isEmpty()
                && model.resource(queue).preempts(model.workload(workload), other);
    }

    /**
     * The share of the crowd's variance that is left in a request's time. Load that is no workload's demand, such as the background, is taken to
     * come in requests like its own.
     *
     * @param swings how many of them a stay would span among requests like its own
     */
    double varianceLeft(double swings) {
        double alike = 1 / (1 + swings);
        double own = model.workload(workload).work().secondsAt(queue);
        if (own == 0 || isWeighted()) {
            return alike;
        }
        double left = alike;
        double utilization = utilization();
        for (Map.Entry<String, Double> share : result.shares().entrySet()) {
            Workload other = model.workloads().get(share.getKey());
            double demand = other == null ? 0 : other.work().secondsAt(queue);
            if (demand > 0 && share.getValue() > 0 && !givesWay(share.getKey())) {
                left += share.getValue() / utilization * (1 / (1 + swings * own / demand) - alike);
            }
        }
        return Math.max(0, left);
    }
}
