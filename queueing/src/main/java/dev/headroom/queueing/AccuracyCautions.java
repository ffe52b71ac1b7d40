package dev.headroom.queueing;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.model.Demand;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Says where an analysed model is of a kind whose mean times can be off by over a fifth, or whose percentiles by over 30%.
 * {@code AccuracyStudy} counts how many such errors are warned of.
 */
@Internal
public final class AccuracyCautions {
    /** Below this utilization, waits are too small a part of a response time for their error to matter. */
    private static final double BUSY = 0.6;

    /** A wait that is only roughly known matters once it can be this share of a response time. */
    private static final double LONG_WAIT = 0.5;

    /** The same for a wait behind much longer holders, which is rare and long, and so weighs more in a percentile. */
    private static final double LONG_LINE = 0.25;

    // With a mean wait below this share of their demand, or less urgent load, too few requests meet a stall for it to
    // reach p99.
    private static final double SOME_WAIT = 0.02;
    private static final double SOME_STALLS = 0.002;

    /** From this ratio of weights on, the formula for open workloads overstates the wait of the lightest users. */
    private static final double WIDE_WEIGHTS = 8;

    /** From this ratio on, short visits slip past long ones at the other servers too often for percentiles to be sure. */
    private static final double WIDE_VISITS = 4;

    /** Beyond this utilization, a small error in the urgent load is a large one in what it leaves. Users in order then take turns like clockwork. */
    private static final double STARVING = 0.95;

    /** From this ratio of demands on, the requests that slow others stay for as long as many of those take. */
    private static final double LONG_COMPANY = 5;

    /** Below this utilization, a crowd that overloads a pool is rare, and so are long visits that take all of several servers. */
    private static final double IN_USE = 0.3;

    /** Up to so many users cannot crowd a queue as arrivals do. */
    private static final double FEW_USERS = 30;

    private final Model model;
    private final Performance means;

    private AccuracyCautions(Model model, Performance means) {
        this.model = model;
        this.means = means;
    }

    /** A sentence for each cause; none for a result that was simulated or is exact. */
    public static List<String> of(Model model, Performance means) {
        if (means.method() == Method.SIMULATION || means.method() == Method.GLOBAL_BALANCE || means.saturated()) {
            return List.of();
        }
        List<String> cautions = new ArrayList<>();
        if (!model.tasks().isEmpty()) {
            cautions.add(
                    "The times of services that call each other can be off by a third or more, above all where one has a single thread.");
        }
        AccuracyCautions judge = new AccuracyCautions(model, means);
        model.resources().forEach((name, resource) -> {
            String cause = judge.causeAt(name, resource);
            if (!cause.isEmpty()) {
                cautions.add("Times can be off by a third or more, because " + cause.replaceAll("\\p{Cc}", "?") + ".");
            }
        });
        return cautions;
    }

    private String causeAt(String name, Resource resource) {
        if (resource.kind() == Resource.Kind.LOCK && hasManyHolders(name) && usedWhileHeld(name, this::isBusy)) {
            return name + " is held while a busy queue is used";
        }
        if (resource.isHeld()) {
            if (usedWhileHeld(name, this::hasPriorities)) {
                return "those who hold " + name + " can be preempted";
            }
            if (usedWhileHeld(name, queue -> hasLongerRequests(queue, name))) {
                return "those who hold " + name + " share a queue with much longer requests";
            }
            return waitsForLongerHolders(name) ? "short and much longer holders wait in one line for " + name : "";
        }
        if (resource.attachment() != null && isBusy(name)) {
            return name + " is busy and shares a path";
        }
        Visitors visitors = Visitors.of(model, name);
        return switch (resource.scheduling()) {
            case PRIORITY -> hasPriorities(name) ? causeUnderPriority(name, visitors) : "";
            case FCFS -> means.resource(name).utilization() > IN_USE ? causeInOrder(name, visitors) : "";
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
        if (model.resource(name).servers() > 1
                && demands.stream().anyMatch(demand -> demand.residualTime() >= WIDE_VISITS * shortest)) {
            return "long and short visits wait in order for the servers of " + name;
        }
        return isBusy(name)
                        && !visitors.closed().isEmpty()
                        && demands.stream().anyMatch(demand -> demand.serviceTime() > shortest)
                        && (!allowsForReturningUsers(name, visitors)
                                || means.resource(name).utilization() > STARVING)
                ? "users' long and short visits wait in order at " + name
                : "";
    }

    /**
     * The requests that pile up in a stall leave together. Whether they then crowd another queue depends on the order of their visits,
     * which a model does not give.
     */
    private boolean releasesBursts(String name, Visitors preempted) {
        double crowding = model.resources().keySet().stream()
                .filter(other -> !other.equals(name) && model.resource(other).isQueue())
                .mapToDouble(other -> utilizationBy(preempted, other)
                        / (1 - means.resource(other).utilization()))
                .sum();
        return crowding * largestWaitShare(name, preempted) > LONG_WAIT;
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

    /** The analysis does so for closed workloads that hold nothing while they wait. The published methods do not. */
    private boolean allowsForReturningUsers(String name, Visitors visitors) {
        return means.steps().contains("fcfs waits")
                && visitors.open().isEmpty()
                && visitors.workloads().values().stream()
                        .flatMap(workload -> workload.work().holding().values().stream())
                        .allMatch(held -> held.secondsAt(name) == 0);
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
                && means.resource(queue).utilization() > IN_USE
                && ratio * Math.min(1, means.resource(pool).utilization() / IN_USE) >= LONG_COMPANY;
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
                .anyMatch(holder -> longest >= LONG_COMPANY * holder.getValue()
                        && means.workload(holder.getKey()).residenceAt(pool)
                                > LONG_LINE * means.workload(holder.getKey()).responseTime());
    }

    private boolean isBusy(String name) {
        return model.resource(name).isQueue() && means.resource(name).utilization() > BUSY;
    }

    private boolean hasPriorities(String name) {
        return model.resource(name).scheduling() == Resource.Scheduling.PRIORITY
                && !Visitors.of(model, name).belowHighest().isEmpty();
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

    private static Stream<Demand> demandsAt(Work work, String name) {
        return Stream.concat(
                Stream.ofNullable(work.demands().get(name)),
                work.holding().values().stream().flatMap(held -> demandsAt(held, name)));
    }
}
