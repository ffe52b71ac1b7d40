package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.preemption.PreemptedFlow;
import java.util.List;

/**
 * Who gets into a pool while its holders of one priority are stalled at a queue, and who waits in its line.
 *
 * @param backlog the mean number of those holders that pile up
 */
record PoolInStall(WorkloadGroup holders, String queue, String pool, double backlog) {
    /** The share of the backlog that gets in at once. */
    double admitted() {
        return PreemptedFlow.admitted(backlog, resource().servers());
    }

    /** Whether those who can be stalled are enough to take every slot. */
    boolean canFill() {
        List<String> urgent = holders.above().members();
        double takers = holders.model().workloads().keySet().stream()
                .filter(name -> !urgent.contains(name) && holders.work(name).takes(pool))
                .mapToDouble(name -> holders.model().workload(name).population())
                .sum();
        return takers >= resource().servers() * (1 - resource().background());
    }

    /** The chance that an urgent request finds the pool full of them. */
    double full() {
        if (!canFill()) {
            return 0;
        }
        double others = Math.max(0, holders.solved().resource(pool).utilization() - holders.share(pool));
        return 1
                - PreemptedFlow.admitted(
                        backlog + others * resource().servers(), resource().servers());
    }

    /** The share of the urgent work under way that needs the pool and finds it full. It then waits its turn, and preempts nobody. */
    double heldBack() {
        WorkloadGroup urgent = holders.above();
        double underWay = urgent.flowOf(name -> Math.pow(urgent.work(name).secondsAt(queue), 2));
        double inPool = urgent.flowOf(name -> urgent.work(name).heldUnder(pool).secondsAt(queue)
                * urgent.work(name).secondsAt(queue));
        return inPool > 0 ? inPool / underWay * full() : 0;
    }

    /** The urgent workloads at the queue that may wait behind the stalled ones. None do if the pool admits by priority. */
    List<String> urgentInLine() {
        if (resource().scheduling() == Resource.Scheduling.PRIORITY || !(full() > 0)) {
            return List.of();
        }
        return holders.above().using(queue).members().stream()
                .filter(name -> holders.work(name).takes(pool))
                .toList();
    }

    private Resource resource() {
        return holders.model().resource(pool);
    }
}
