package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Shows at a pool what stalls at a queue do to it. A stall fills the spare slots. Later requests wait for the pool, unless
 * they also use the queue without it and are held up there.
 *
 * @param stalled the share of the time in which the queue is stalled
 * @param canFill see {@link PoolInStall#canFill}
 */
record StalledPool(Model model, String queue, String pool, double stalled, boolean canFill) {
    /** The solution counts the delay of each of the workloads as time at the queue. Response times stay as they are. */
    Performance shownIn(Performance solved, List<String> names, ToDoubleFunction<String> delay) {
        List<String> holders = names.stream()
                .filter(name -> work(name).heldUnder(pool).secondsAt(queue) > 0)
                .toList();
        double delayed = holders.stream()
                .mapToDouble(name -> solved.workload(name).throughput() * delay.applyAsDouble(name))
                .sum();
        ResourceResult before = solved.resource(pool);
        double slots = model.resource(pool).servers();
        double spare = slots * (1 - before.utilization());
        double amongMany = spare > 0 ? 1 / (1 + delayed / spare / Math.max(stalled, delayed / (delayed + slots))) : 0;
        double caught = canFill ? amongMany : 1;
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>(solved.workloads());
        Map<String, Double> shares = new LinkedHashMap<>(before.shares());
        double waiting = 0;
        for (String name : holders) {
            WorkloadResult result = solved.workload(name);
            double seconds = Math.min(delay.applyAsDouble(name), result.residenceAt(queue));
            double outside = work(name).demands().containsKey(queue) ? 0 : (1 - caught) * seconds;
            Map<String, Double> residence = new LinkedHashMap<>(result.residence());
            residence.merge(queue, -outside, Double::sum);
            residence.merge(pool, outside, Double::sum);
            workloads.put(name, WorkloadResult.of(result.throughput(), result.responseTime(), residence));
            shares.merge(name, result.throughput() * caught * seconds / slots, Double::sum);
            waiting += result.throughput() * outside;
        }
        Map<String, ResourceResult> resources = new LinkedHashMap<>(solved.resources());
        ResourceResult atQueue = solved.resource(queue);
        resources.put(
                queue, new ResourceResult(atQueue.utilization(), atQueue.queueLength() - waiting, atQueue.shares()));
        resources.put(
                pool,
                new ResourceResult(
                        Math.min(1, before.utilization() + caught * delayed / slots),
                        before.queueLength() + caught * delayed + waiting,
                        shares));
        return solved.withResults(workloads, resources);
    }

    private Work work(String name) {
        return model.workload(name).work();
    }
}
