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
    /**
     * The share of the crowd's variance that is left in a request's time. Load that is no workload's demand, such as the background, is taken to
     * come in requests like its own.
     *
     * @param swings how many of them a stay would span among requests like its own
     */
    double varianceLeft(double swings) {
        double alike = 1 / (1 + swings);
        double own = model.workload(workload).work().secondsAt(queue);
        if (own == 0 || model.resource(queue).scheduling() != Resource.Scheduling.PROCESSOR_SHARING) {
            return alike;
        }
        double left = alike;
        for (Map.Entry<String, Double> share : result.shares().entrySet()) {
            Workload other = model.workloads().get(share.getKey());
            double demand = other == null ? 0 : other.work().secondsAt(queue);
            if (demand > 0 && share.getValue() > 0) {
                left += share.getValue() / result.utilization() * (1 / (1 + swings * own / demand) - alike);
            }
        }
        return Math.max(0, left);
    }
}
