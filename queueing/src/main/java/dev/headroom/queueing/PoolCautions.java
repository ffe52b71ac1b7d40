package dev.headroom.queueing;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.solution.Performance;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** The causes of {@link AccuracyCautions} that lie at a pool or lock. */
record PoolCautions(Model model, Performance means, QueueCautions queues) {
    /** Up to so many users cannot crowd a queue as arrivals do. */
    private static final double FEW_USERS = 30;

    /** Empty if there is none. */
    String causeAt(String name) {
        if (model.resource(name).servers() <= 1 && hasManyHolders(name) && usedWhileHeld(name, queues::isBusy)) {
            return name + " is held while a busy queue is used";
        }
        if (usedWhileHeld(name, queues::hasPriorities)) {
            return "those who hold " + name + " can be preempted";
        }
        if (usedWhileHeld(name, queue -> hasLongerRequests(queue, name))) {
            return "those who hold " + name + " share a queue with much longer requests";
        }
        if (waitsForLongerHolders(name)) {
            return "short and much longer holders wait in one line for " + name;
        }
        return largestWaitShare(name) > QueueCautions.LONG_LINE ? causeOfALongLine(name) : "";
    }

    /** A small error in the holding time is a large one in such a line. */
    private String causeOfALongLine(String pool) {
        Visitors holders = Visitors.holding(model, pool);
        if (model.resource(pool).scheduling() == Resource.Scheduling.PRIORITY
                && !holders.closed().isEmpty()
                && !holders.belowHighest().isEmpty()) {
            return "users get into " + pool + " by priority";
        }
        if (usedWhileHeld(pool, queues::isSharedByWeight)) {
            return "those who hold " + pool + " share a queue by weight";
        }
        if (model.resources().keySet().stream().anyMatch(inner -> waitsWhileHeld(holders, pool, inner))) {
            return "those who hold " + pool + " wait for another pool or lock";
        }
        return usedWhileHeld(pool, queue -> queues.isBusy(queue) && hasOtherVisitors(queue, pool))
                ? "those who hold " + pool + " share a busy queue with other workloads"
                : "";
    }

    private boolean waitsWhileHeld(Visitors holders, String pool, String inner) {
        return model.resource(inner).isHeld()
                && largestWaitShare(inner) > 0
                && !holders.where(holder -> holder.work().heldUnder(pool).takes(inner))
                        .isEmpty();
    }

    private boolean hasOtherVisitors(String queue, String pool) {
        return !Visitors.of(model, queue)
                .where(visitor -> visitor.work().heldUnder(pool).secondsAt(queue) == 0)
                .isEmpty();
    }

    /** The largest part of any workload's response time that is spent waiting for a pool. */
    private double largestWaitShare(String pool) {
        return means.workloads().values().stream()
                .filter(result -> result.responseTime() > 0)
                .mapToDouble(result -> result.residenceAt(pool) / result.responseTime())
                .max()
                .orElse(0);
    }

    /** Compares the demands made at a queue without holding anything, weighted by their load, with the mean demand of a pool's holder. */
    private boolean hasLongerRequests(String queue, String pool) {
        double holders = 0;
        double heldLoad = 0;
        double load = 0;
        double loadTimesDemand = 0;
        for (Map.Entry<String, Workload> workload : model.workloads().entrySet()) {
            Work work = workload.getValue().work();
            double throughput = means.workload(workload.getKey()).throughput();
            double held = work.heldUnder(pool).secondsAt(queue);
            double free = work.demands().getOrDefault(queue, Demand.of(0)).seconds();
            holders += held > 0 ? throughput : 0;
            heldLoad += throughput * held;
            load += throughput * free;
            loadTimesDemand += throughput * free * free;
        }
        double ratio = loadTimesDemand / load / (heldLoad / holders);
        // The longer they are, the less busy the pool has to be.
        return model.resource(queue).isQueue()
                && means.resource(queue).utilization() > QueueCautions.IN_USE
                && ratio * Math.min(1, means.resource(pool).utilization() / QueueCautions.IN_USE)
                        >= QueueCautions.LONG_COMPANY;
    }

    /** Whether some workload spends a good part of its time in line behind holders who stay much longer than it does. */
    private boolean waitsForLongerHolders(String pool) {
        Map<String, Double> holding = new HashMap<>();
        means.resource(pool).shares().forEach((workload, share) -> {
            if (share > 0 && means.workloads().containsKey(workload)) {
                holding.put(workload, share / means.workload(workload).throughput());
            }
        });
        double longest =
                holding.values().stream().mapToDouble(Double::doubleValue).max().orElse(0);
        return holding.entrySet().stream()
                .anyMatch(holder -> longest >= QueueCautions.LONG_COMPANY * holder.getValue()
                        && means.workload(holder.getKey()).residenceAt(pool)
                                > QueueCautions.LONG_LINE
                                        * means.workload(holder.getKey()).responseTime());
    }

    /** Many users come much as open arrivals do. */
    private boolean hasManyHolders(String lock) {
        return model.workloads().values().stream()
                .anyMatch(workload ->
                        !(workload.intensity() instanceof Intensity.Closed closed && closed.users() <= FEW_USERS)
                                && !workload.work().heldUnder(lock).equals(Work.NONE));
    }

    private boolean usedWhileHeld(String held, Predicate<String> queue) {
        return model.workloads().values().stream()
                .map(workload -> workload.work().heldUnder(held))
                .anyMatch(work -> model.resources().keySet().stream()
                        .anyMatch(name -> work.secondsAt(name) > 0 && queue.test(name)));
    }
}
