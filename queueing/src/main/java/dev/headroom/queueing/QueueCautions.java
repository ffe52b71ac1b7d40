package dev.headroom.queueing;

import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Performance;
import java.util.List;
import java.util.stream.Stream;

/** The causes of {@link AccuracyCautions} that lie at a queue. */
record QueueCautions(Model model, Performance means) {
    /** Below this utilization, waits are too small a part of a response time for their error to matter. */
    private static final double BUSY = 0.6;

    /** A wait that is only roughly known matters once it can be this share of a response time. */
    private static final double LONG_WAIT = 0.5;

    /** The same for a wait behind much longer holders, which is rare and long, and so weighs more in a percentile. */
    static final double LONG_LINE = 0.1;

    // With a mean wait below this share of their demand, or less urgent load, too few requests meet a stall for it to
    // reach p99.
    private static final double SOME_WAIT = 0.02;
    private static final double SOME_STALLS = 0.002;

    /** From this ratio of weights on, the formula for open workloads overstates the wait of the lightest users. */
    private static final double WIDE_WEIGHTS = 8;

    /** From this ratio on, short visits slip past long ones at the other servers too often for percentiles to be sure. */
    private static final double WIDE_VISITS = 4;

    /** From this ratio on, one long visit holds up so many short ones that it matters how many can come, and where they go next. */
    private static final double STALLING_VISITS = 10;

    /** Beyond this utilization, a small error in the urgent load is a large one in what it leaves. Users in order then take turns like clockwork. */
    private static final double STARVING = 0.9;

    /** From this ratio of demands on, the requests that slow others stay for as long as many of those take. */
    static final double LONG_COMPANY = 5;

    /** Below this utilization, a crowd that overloads a pool is rare, and so are long visits that take all of several servers. */
    static final double IN_USE = 0.3;

    /** Empty if there is none. */
    String causeAt(String name) {
        Resource resource = model.resource(name);
        if (resource.attachment() != null && isBusy(name)) {
            return name + " is busy and shares a path";
        }
        Visitors visitors = Visitors.of(model, name);
        return switch (resource.scheduling()) {
            case PRIORITY -> hasPriorities(name) ? causeUnderPriority(name, visitors) : "";
            case FCFS -> causeInOrder(name, visitors);
            case WEIGHTED ->
                visitors.weightRatio() >= WIDE_WEIGHTS && largestWaitShare(name, visitors.closed()) > LONG_WAIT
                        ? "users of very different weights share " + name
                        : "";
            case PROCESSOR_SHARING -> "";
        };
    }

    private String causeUnderPriority(String name, Visitors visitors) {
        if (utilizationBy(visitors.aboveLowest(), name) + model.resource(name).background() > STARVING) {
            return "urgent work leaves hardly any of " + name + " to the lowest priority";
        }
        if (isBusy(name)
                && !visitors.closed().isEmpty()
                && (!means.steps().contains(ShadowServers.STALL_WAITS)
                        || visitors.closed().highestPriority() > visitors.open().lowestPriority())) {
            return "users of different priorities share " + name;
        }
        if (releasesBursts(name, visitors.belowHighest())) {
            return "requests that were preempted at " + name + " reach other queues in bursts";
        }
        return hasLongStalls(name, visitors) ? "requests at " + name + " are preempted by much longer ones" : "";
    }

    /** A percentile leaps where about as many requests meet a stall as lie beyond it. */
    private boolean hasLongStalls(String name, Visitors visitors) {
        return visitors.workloads().keySet().stream().anyMatch(workload -> {
            Workload preempted = model.workload(workload);
            double demand = preempted.work().totalSeconds();
            double wait = means.workload(workload).residenceAt(name)
                    - preempted.work().secondsAt(name);
            Visitors longer = visitors.where(urgent ->
                    urgent.priority() > preempted.priority() && urgent.work().secondsAt(name) >= LONG_COMPANY * demand);
            // Holders get their pool's caution.
            return preempted.work().demands().containsKey(name)
                    && wait > SOME_WAIT * demand
                    && utilizationBy(longer, name) > SOME_STALLS;
        });
    }

    private String causeInOrder(String name, Visitors visitors) {
        List<Demand> demands = visitors.workloads().values().stream()
                .flatMap(workload -> demandsAt(workload.work(), name))
                .filter(demand -> demand.seconds() > 0)
                .toList();
        double shortest =
                demands.stream().mapToDouble(Demand::serviceTime).min().orElse(0);
        double ratio = demands.stream().mapToDouble(Demand::residualTime).max().orElse(0) / shortest;
        double utilization = means.resource(name).utilization();
        if (model.resource(name).servers() > 1 && utilization > IN_USE && ratio >= WIDE_VISITS) {
            return "long and short visits wait in order for the servers of " + name;
        }
        boolean held = visitors.workloads().values().stream()
                .flatMap(workload -> workload.work().holding().values().stream())
                .anyMatch(inside -> inside.secondsAt(name) > 0);
        boolean stalls = ratio >= STALLING_VISITS;
        if (!visitors.closed().isEmpty()) {
            // The analysis allows for returning users if all are closed and hold nothing. The published methods do not.
            boolean allowedFor =
                    means.steps().contains("fcfs waits") && visitors.open().isEmpty() && !held;
            boolean unequal = demands.stream().anyMatch(demand -> demand.serviceTime() > shortest);
            if ((isBusy(name) && unequal && (!allowedFor || utilization > STARVING))
                    || (stalls && largestWaitShare(name, visitors) > LONG_WAIT)) {
                return "users' long and short visits wait in order at " + name;
            }
        }
        if (stalls && held && largestWaitShare(name, visitors) > LONG_LINE) {
            return "long and short visits wait in order at " + name + " while a pool or lock is held";
        }
        return stalls && releasesBursts(name, visitors)
                ? "requests that waited for a long visit at " + name + " reach other queues in bursts"
                : "";
    }

    /**
     * The requests that pile up in a stall leave together. Whether they then crowd another queue depends on the order of their visits,
     * which a model does not give.
     */
    private boolean releasesBursts(String name, Visitors stalled) {
        double crowding = model.resources().keySet().stream()
                .filter(other -> !other.equals(name) && model.resource(other).isQueue())
                .mapToDouble(other -> utilizationBy(stalled, other)
                        / (1 - means.resource(other).utilization()))
                .sum();
        return crowding * largestWaitShare(name, stalled) > LONG_WAIT;
    }

    /** The largest part of any visitor's response time that is spent waiting at a queue. */
    private double largestWaitShare(String name, Visitors visitors) {
        return visitors.workloads().keySet().stream()
                .mapToDouble(workload -> (means.workload(workload).residenceAt(name)
                                - model.workload(workload).work().secondsAt(name))
                        / means.workload(workload).responseTime())
                .max()
                .orElse(0);
    }

    private double utilizationBy(Visitors visitors, String name) {
        return visitors.workloads().keySet().stream()
                .mapToDouble(workload -> means.resource(name).shares().getOrDefault(workload, 0.0))
                .sum();
    }

    boolean isBusy(String name) {
        return model.resource(name).isQueue() && means.resource(name).utilization() > BUSY;
    }

    boolean isSharedByWeight(String name) {
        return model.resource(name).scheduling() == Resource.Scheduling.WEIGHTED
                && Visitors.of(model, name).weightRatio() > 1
                && means.resource(name).utilization() > IN_USE;
    }

    boolean hasPriorities(String name) {
        return model.resource(name).scheduling() == Resource.Scheduling.PRIORITY
                && !Visitors.of(model, name).belowHighest().isEmpty();
    }

    private static Stream<Demand> demandsAt(Work work, String name) {
        return Stream.concat(
                Stream.ofNullable(work.demands().get(name)),
                work.holding().values().stream().flatMap(held -> demandsAt(held, name)));
    }
}
