package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.mva.ServiceRates;
import dev.headroom.queueing.preemption.PreemptedFlow;
import dev.headroom.queueing.preemption.StallWait;
import dev.headroom.queueing.preemption.Subnetwork;
import dev.headroom.queueing.preemption.UrgentLoad;
import dev.headroom.queueing.solution.Performance;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The closed workloads of one priority at one queue, aggregated into one class in order to find their {@link StallWait}.
 * The rest of the network is as slow for them as it was in the last solution.
 */
final class PreemptedUsers {
    /** More users are solved as this many, who ask as much in all. */
    private static final int MOST_USERS = 200;

    private final Model model;
    private final Performance solved;
    private final String queue;
    private final int level;
    private final UrgentLoad urgent;
    private final List<String> members;
    private final double users;
    private final int solvedUsers;

    PreemptedUsers(Model model, Performance solved, String queue, int level, UrgentLoad urgent) {
        this.urgent = urgent;
        this.model = model;
        this.solved = solved;
        this.queue = queue;
        this.level = level;
        members = model.workloads().keySet().stream()
                .filter(name -> model.workload(name).priority() == level
                        && model.workload(name).intensity() instanceof Intensity.Closed closed
                        && closed.users() > 0
                        && work(name).secondsAt(queue) > 0)
                .toList();
        users = members.stream().mapToDouble(name -> intensity(name).users()).sum();
        solvedUsers = (int) Math.min(MOST_USERS, Math.ceil(users));
    }

    /** The wait per request of each of the workloads. */
    Map<String, StallWait> stallWaits() {
        Map<String, StallWait> waits = new LinkedHashMap<>();
        if (!(flowOf(name -> 1) > 0 && Double.isFinite(flowOf(this::responseTime)))) {
            return waits;
        }
        Optional<String> pool = fullestPool();
        ToDoubleFunction<String> visits = name -> pool.isPresent() ? 1 : separateVisits(name);
        StallWait each = flow(pool).ofUsers(flowOf(visits) * solvedUsers / users, network(pool, false));
        ToDoubleFunction<String> away = name ->
                (intensity(name).thinkTime() + elsewhere(name) + work(name).secondsAt(queue))
                        / visits.applyAsDouble(name);
        double usualAway = flowOf(name -> visits.applyAsDouble(name) * away.applyAsDouble(name)) / flowOf(visits);
        ToDoubleFunction<String> exposure = name -> each.exposure(away.applyAsDouble(name), usualAway);
        double usual = flowOf(name -> visits.applyAsDouble(name) * exposure.applyAsDouble(name)) / flowOf(visits);
        for (String name : members) {
            double times = visits.applyAsDouble(name) * exposure.applyAsDouble(name) / usual;
            waits.put(name, times > 0 ? each.repeated(times) : StallWait.NONE);
        }
        return waits;
    }

    /** The solution with the given delays, which count as time at the queue, shown at the {@link StalledPool}. */
    Performance withStalledPool(Performance shown, ToDoubleFunction<String> delay) {
        Optional<String> pool = fullestPool();
        double delayed = flowOf(delay);
        if (pool.isEmpty() || !(delayed > 0 && Double.isFinite(flowOf(this::responseTime)))) {
            return shown;
        }
        return new StalledPool(model, queue, pool.get(), urgent.stalled()).shownIn(shown, members, delay);
    }

    /** A request that returns within a stall has just been served, so such visits count as one. */
    private double separateVisits(String name) {
        double visits = UrgentWorkWait.visits(work(name), queue);
        return visits - Math.max(0, visits - 1) * urgent.lostBeside(elsewhere(name) / visits);
    }

    /** Of the pools and locks that are held while the queue is used. */
    private Optional<String> fullestPool() {
        return model.resources().keySet().stream()
                .filter(pool -> model.resource(pool).isHeld() && surroundsQueue(pool))
                .max(Comparator.comparingDouble(this::demandPerSlot));
    }

    /** It does not depend on the solution, so that the choice of a pool cannot swing between iterations. */
    private double demandPerSlot(String pool) {
        double seconds = 0;
        for (String name : members) {
            double alone = intensity(name).thinkTime() + seconds(work(name));
            seconds += intensity(name).users() / alone * seconds(work(name).heldUnder(pool));
        }
        return seconds / model.resource(pool).servers();
    }

    private double seconds(Work work) {
        return model.resources().keySet().stream().mapToDouble(work::secondsAt).sum();
    }

    private PreemptedFlow flow(Optional<String> pool) {
        Resource resource = model.resource(queue);
        double own = share(queue);
        double left = 1 - resource.background();
        double open = 0;
        for (Map.Entry<String, Double> share : solved.resource(queue).shares().entrySet()) {
            int priority = model.workload(share.getKey()).priority();
            left -= priority > level ? share.getValue() : 0;
            open += priority == level && !members.contains(share.getKey()) ? share.getValue() : 0;
        }
        double load = own * resource.peakRate() * (left > open + own ? left / (left - open) : 1 + open / own);
        if (pool.isEmpty()) {
            return new PreemptedFlow(urgent, load, Subnetwork.EMPTY, solvedUsers, 1, solvedUsers);
        }
        Subnetwork inside = network(pool, true);
        double others = solved.resource(pool.get()).utilization() - share(pool.get());
        double slots = model.resource(pool.get()).servers() * Math.max(1 - others, share(pool.get()));
        double held = heldLoad(pool.get(), queue) / flowOf(name -> work(name).secondsAt(queue));
        double visits = flowOf(name -> UrgentWorkWait.visits(work(name).heldUnder(pool.get()), queue));
        return PreemptedFlow.ofPool(urgent, held * load, (1 - held) * load, inside, slots, visits, solvedUsers);
    }

    /** What is done apart from the queue, either inside the pool or outside it. */
    private Subnetwork network(Optional<String> pool, boolean inside) {
        Subnetwork network = Subnetwork.EMPTY.withDelay(
                inside ? 0 : flowOf(name -> intensity(name).thinkTime()) * solvedUsers / users);
        for (String at : model.resources().keySet()) {
            Resource resource = model.resource(at);
            double present = flowOf(name -> solved.workload(name).residenceAt(at));
            if (at.equals(queue) || pool.equals(Optional.of(at)) || !(present > 0)) {
                continue;
            }
            double load = flowOf(name -> work(name).secondsAt(at));
            double held = pool.isPresent() && load > 0 ? heldLoad(pool.get(), at) / load : 0;
            double part = present * Math.max(0, inside ? held : 1 - held);
            if (resource.isQueue() && part > 0) {
                double met = 1 + part * (1 - 1.0 / solvedUsers);
                network = network.withStation(
                        part * resource.rate(met) / met,
                        ServiceRates.of(resource).beside(0, solvedUsers + 1));
            } else if (!resource.isHeld() || !surroundsQueue(at)) {
                network = network.withDelay(part * solvedUsers / users);
            }
        }
        return network;
    }

    private boolean surroundsQueue(String pool) {
        return heldLoad(pool, queue) > 0;
    }

    private double heldLoad(String pool, String resource) {
        return flowOf(name -> work(name).heldUnder(pool).secondsAt(resource));
    }

    private double share(String resource) {
        return members.stream()
                .mapToDouble(name -> solved.resource(resource).shares().getOrDefault(name, 0.0))
                .sum();
    }

    /** The sum over the workloads of their throughput times something that each request has. */
    private double flowOf(ToDoubleFunction<String> perRequest) {
        double sum = 0;
        for (String name : members) {
            sum += solved.workload(name).throughput() * perRequest.applyAsDouble(name);
        }
        return sum;
    }

    private double elsewhere(String name) {
        return Math.max(0, responseTime(name) - solved.workload(name).residenceAt(queue));
    }

    private double responseTime(String name) {
        return solved.workload(name).responseTime();
    }

    private Work work(String name) {
        return model.workload(name).work();
    }

    private Intensity.Closed intensity(String name) {
        return (Intensity.Closed) model.workload(name).intensity();
    }
}
