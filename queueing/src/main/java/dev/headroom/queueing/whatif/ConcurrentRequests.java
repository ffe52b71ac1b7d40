package dev.headroom.queueing.whatif;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Map;

/** How many requests are under way, which the effects that come from contention depend on. */
final class ConcurrentRequests {
    private ConcurrentRequests() {}

    /** Seconds that a request spends being served or queueing, apart from waiting to get into a pool or lock. */
    static double activeSeconds(Model model, WorkloadResult result) {
        double seconds = result.responseTime();
        for (Map.Entry<String, Resource> resource : model.resources().entrySet()) {
            seconds -= resource.getValue().isHeld() ? result.residenceAt(resource.getKey()) : 0;
        }
        return Math.max(0, seconds);
    }

    /** The share of a workload's requests that a request meets: it does not meet its own user. */
    static double met(Model model, String own, String other) {
        return own.equals(other) && model.workload(own).intensity() instanceof Intensity.Closed closed
                ? Workload.othersAmong(closed.users())
                : 1;
    }
}
