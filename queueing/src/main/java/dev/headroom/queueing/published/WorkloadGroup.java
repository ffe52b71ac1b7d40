package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.preemption.QueueVisits;
import dev.headroom.queueing.solution.Performance;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Some workloads of a solved model, and what they do together in each second. */
record WorkloadGroup(Model model, Performance solved, List<String> members) {
    /** The sum over the workloads of their throughput times something that each request has. */
    double flowOf(ToDoubleFunction<String> perRequest) {
        double sum = 0;
        for (String name : members) {
            sum += solved.workload(name).throughput() * perRequest.applyAsDouble(name);
        }
        return sum;
    }

    /** The workloads of higher priority than these, which all have the same. */
    WorkloadGroup above() {
        int level = model.workload(members.get(0)).priority();
        return new WorkloadGroup(
                model,
                solved,
                model.workloads().keySet().stream()
                        .filter(name -> model.workload(name).priority() > level)
                        .toList());
    }

    /** Those of them that have a demand at a resource. */
    WorkloadGroup using(String resource) {
        return new WorkloadGroup(
                model,
                solved,
                members.stream()
                        .filter(name -> work(name).secondsAt(resource) > 0)
                        .toList());
    }

    /** Their part of a resource's utilization. */
    double share(String resource) {
        return members.stream()
                .mapToDouble(name -> solved.resource(resource).shares().getOrDefault(name, 0.0))
                .sum();
    }

    /** The mean number at a resource. */
    double present(String resource) {
        return flowOf(name -> solved.workload(name).residenceAt(resource));
    }

    double load(String resource) {
        return flowOf(name -> work(name).secondsAt(resource));
    }

    double heldLoad(String pool, String resource) {
        return flowOf(name -> work(name).heldUnder(pool).secondsAt(resource));
    }

    QueueVisits heldVisits(String pool, String resource) {
        return new QueueVisits(
                flowOf(name -> work(name).heldUnder(pool).secondsAt(resource) > 0 ? 1 : 0),
                flowOf(name -> UrgentWorkloads.visits(work(name).heldUnder(pool), resource)));
    }

    /** The mean number of users who are thinking. */
    double thinking() {
        return flowOf(name -> closed(name).thinkTime());
    }

    /**
     * The same for like users who come at the same rate, and pile up as far in a stall of so many seconds. They are fewer, since those who
     * think briefly bring much of the traffic and soon run out.
     */
    double likeUsersThinking(double stall) {
        double coming = flowOf(name -> 1 / (closed(name).thinkTime() + stall));
        double staying = flowOf(name -> closed(name).thinkTime() / (closed(name).thinkTime() + stall));
        return Math.min(thinking(), flowOf(name -> 1) * staying / coming);
    }

    Work work(String name) {
        return model.workload(name).work();
    }

    Intensity.Closed closed(String name) {
        return (Intensity.Closed) model.workload(name).intensity();
    }
}
