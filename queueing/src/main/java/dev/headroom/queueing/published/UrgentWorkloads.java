package dev.headroom.queueing.published;

import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.preemption.UrgentLoad;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Map;

/**
 * The workloads above a priority at a queue, aggregated into one class.
 *
 * @param visit the mean seconds of an exponential visit that leaves the same work under way as theirs do
 * @param users the number at which the load of one class falls as fast as theirs does with the work that is waiting
 */
record UrgentWorkloads(double visit, double users) {
    /** A workload with no traffic counts as a trace. */
    private static final double TRACE = 1e-40;

    static UrgentWorkloads above(Model model, String queue, int level, Performance solved) {
        double stay = stay(model, queue, level, solved);
        double load = 0;
        double underWay = 0;
        double waiting = 0;
        double damping = 0;
        for (Map.Entry<String, Workload> entry : model.workloads().entrySet()) {
            Workload workload = entry.getValue();
            double seconds = workload.work().secondsAt(queue);
            if (workload.priority() > level && seconds > 0) {
                WorkloadResult result = solved.workload(entry.getKey());
                double throughput = Math.max(result.throughput(), TRACE);
                double rest = restOfVisits(workload.work(), queue, result, stay);
                double present = throughput * Math.max(seconds, result.residenceAt(queue));
                load += throughput * seconds;
                underWay += throughput * seconds * rest;
                waiting += present * rest;
                if (workload.intensity() instanceof Intensity.Closed closed && Double.isFinite(present)) {
                    damping += present * throughput * seconds / Math.max(1, closed.users());
                }
            }
        }
        return new UrgentWorkloads(underWay / load, load * load / underWay * waiting / damping);
    }

    /** Their load at the given throughputs by workload. */
    UrgentLoad at(Model model, String queue, int level, double[] throughputs) {
        Resource resource = model.resource(queue);
        double urgent = 0;
        double all = 0;
        int c = 0;
        for (Workload workload : model.workloads().values()) {
            double share = throughputs[c++] * workload.work().secondsAt(queue) / resource.peakRate();
            urgent += workload.priority() > level ? share : 0;
            all += share;
        }
        return new UrgentLoad(resource, urgent * resource.inflation(resource.utilization(all)), visit, users);
    }

    /** The mean seconds that a visit of the given priority lasts. */
    private static double stay(Model model, String queue, int level, Performance solved) {
        double present = 0;
        double flow = TRACE;
        for (Map.Entry<String, Workload> entry : model.workloads().entrySet()) {
            WorkloadResult result = solved.workload(entry.getKey());
            if (entry.getValue().priority() == level && Double.isFinite(result.responseTime())) {
                present += result.throughput() * result.residenceAt(queue);
                flow += result.throughput() * visits(entry.getValue().work(), queue);
            }
        }
        return present / flow;
    }

    /** The mean demand left of a visit under way. Later visits count too, if the gaps between them are short beside a stay. */
    private static double restOfVisits(Work work, String queue, WorkloadResult result, double stay) {
        double[] underWay = {0};
        work.forEach(
                (name, demand) -> underWay[0] += name.equals(queue) ? demand.seconds() * demand.residualTime() : 0);
        double seconds = work.secondsAt(queue);
        double visits = visits(work, queue);
        double gap = (result.responseTime() - result.residenceAt(queue)) / visits;
        return underWay[0] / seconds + seconds / visits * ResidualVisits.following(visits, Math.max(0, gap), stay);
    }

    /** A request's visits to a queue, held or not. */
    static double visits(Work work, String queue) {
        double[] visits = {0};
        work.forEach((name, demand) -> visits[0] += name.equals(queue) && demand.seconds() > 0 ? demand.visits() : 0);
        return visits[0];
    }
}
