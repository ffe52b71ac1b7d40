package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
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
 * The closed or the open workloads of one priority at one queue, aggregated into one class in order to find their
 * {@link StallWait}. The rest of the network is as slow for them as it was in the last solution.
 */
final class PreemptedWorkloads {
    /** More users are solved as this many, who ask as much in all. */
    private static final int MOST_USERS = 200;

    private static final int MOST_OPEN_REQUESTS = 20_000;

    /** The weight of a stall's length in {@link #pilingUp}. It fits the simulator best over random models. */
    private static final double RUNNING_OUT = 2;

    private final Model model;
    private final Performance solved;
    private final String queue;
    private final UrgentLoad urgent;
    private final List<String> members;
    private final WorkloadGroup group;
    private final boolean open;
    /** The fullest of the pools and locks that are held while the queue is used. */
    private final Optional<String> pool;
    /** The largest number present that is solved for. */
    private final int most;
    /** The users who are solved for, as a share of those that there are. */
    private final double scale;

    /** The members are all open or all closed, and have some traffic. */
    PreemptedWorkloads(Model model, Performance solved, String queue, List<String> members, UrgentLoad urgent) {
        this.model = model;
        this.solved = solved;
        this.queue = queue;
        this.urgent = urgent;
        this.members = members;
        group = new WorkloadGroup(model, solved, members);
        open = isOpen(members.get(0));
        pool = model.resources().keySet().stream()
                .filter(this::surroundsQueue)
                .max(Comparator.comparingDouble(this::demandPerSlot));
        if (open) {
            double places = pool.map(name -> 2 * model.resource(name).servers())
                    .orElse(model.resource(queue).servers());
            double likely = 30 + 20 * group.flowOf(name -> group.work(name).totalSeconds());
            most = (int) Math.ceil(Math.min(Math.min(places, likely), MOST_OPEN_REQUESTS));
            scale = 1;
        } else {
            double users = members.stream()
                    .mapToDouble(name -> group.closed(name).users())
                    .sum();
            most = (int) Math.min(MOST_USERS, Math.ceil(users));
            scale = most / users;
        }
    }

    /** The wait per request of each of the workloads, and of any urgent one that waits behind them for their pool. */
    Map<String, StallWait> stallWaits() {
        double flow = group.flowOf(this::separateVisits);
        StallWait each = open ? flow().ofArrivals(flow) : flow().ofUsers(flow * scale, likeUsers(), network(false));
        double usualAway = open ? 0 : group.flowOf(name -> separateVisits(name) * away(name)) / flow;
        ToDoubleFunction<String> exposed =
                name -> separateVisits(name) * (open ? 1 : each.exposure(away(name), usualAway));
        double usual = group.flowOf(exposed) / flow;
        ToDoubleFunction<String> visit = name -> group.work(name).secondsAt(queue) / separateVisits(name);
        // Weighted by load, so that the work that waits stays the same.
        ToDoubleFunction<String> work = name -> exposed.applyAsDouble(name) * visit.applyAsDouble(name);
        double usualVisit =
                group.flowOf(name -> work.applyAsDouble(name) * visit.applyAsDouble(name)) / group.flowOf(work);
        Optional<PoolInStall> line = pool.map(this::inStall);
        double draining = drainingShare(each, line.map(PoolInStall::admitted).orElse(1.0));
        double preempting = 1 - line.map(PoolInStall::heldBack).orElse(0.0);
        Map<String, StallWait> waits = new LinkedHashMap<>();
        for (String name : members) {
            double times = preempting * exposed.applyAsDouble(name) / usual;
            if (!(times > 0 && each.mean() > 0)) {
                waits.put(name, StallWait.NONE);
                continue;
            }
            double variability = 1 / Math.max(1, UrgentWorkloads.visits(group.work(name), queue));
            waits.put(
                    name, each.repeated(times).ofDemand(draining, visit.applyAsDouble(name) / usualVisit, variability));
        }
        if (line.isPresent() && preempting * each.mean() > 0) {
            StallWait behindThem = each.repeated(preempting).repeated(line.get().full());
            line.get().urgentInLine().forEach(name -> waits.put(name, behindThem));
        }
        return waits;
    }

    /**
     * The share of the wait that is spent outside a stall, sharing the queue with the others who piled up, and so grows with a visit's length.
     * Those who find a pool full go in by turns instead.
     */
    private double drainingShare(StallWait wait, double admitted) {
        // Those who meet no stall lose time while urgent work has some of the servers. At one server they meet only a
        // backlog.
        double partly = 1 - Math.pow(Math.max(1, model.resource(queue).servers()), -2);
        double ofSpared = open ? 0 : admitted * partly * wait.sharedBySpared();
        return ofSpared + (1 - ofSpared) * admitted * (open ? 1 : pilingUp()) * group.share(queue) / leftByUrgentWork();
    }

    private PoolInStall inStall(String held) {
        return new PoolInStall(group, queue, held, backlog());
    }

    /** The mean number of them at the queue when a stall ends. */
    private double backlog() {
        return group.present(queue)
                + group.flowOf(name -> open ? urgent.restOfStall() : 1 / (1 / urgent.restOfStall() + 1 / away(name)));
    }

    /** The number of like users that stand for the members. */
    private double likeUsers() {
        return most - scale * (group.thinking() - likeUsersThinking());
    }

    /** The stall that a request meets lasts twice as long as what is left of it. */
    private double likeUsersThinking() {
        return group.likeUsersThinking(2 * urgent.restOfStall());
    }

    /** How much users pile up in a stall, as a share of what arrivals would. They run out if it lasts for a good part of their cycle. */
    private double pilingUp() {
        double cycles = group.flowOf(name -> urgent.restOfStall() / away(name) / separateVisits(name))
                / group.flowOf(name -> 1);
        return 1 / (1 + RUNNING_OUT * cycles);
    }

    private double leftByUrgentWork() {
        double left = 1 - model.resource(queue).background() - group.above().share(queue);
        return Math.max(left, group.share(queue));
    }

    /** The solution with the given delays, which count as time at the queue, shown at the {@link StalledPool}. */
    Performance withStalledPool(Performance shown, ToDoubleFunction<String> delay) {
        return pool.filter(name -> group.flowOf(delay) > 0)
                .map(name -> new StalledPool(
                        model, queue, name, urgent.stalled(), inStall(name).canFill()))
                .map(stalled -> stalled.shownIn(shown, members, delay))
                .orElse(shown);
    }

    /**
     * The number of evenly spaced visits that meet as many stalls as a request's own do. Those come close together, so that
     * often no stall can begin between them. All the visits of a holder count as one.
     */
    private double separateVisits(String name) {
        double visits = UrgentWorkloads.visits(group.work(name), queue);
        if (pool.isPresent() || visits <= 1) {
            return pool.isPresent() ? 1 : visits;
        }
        double gap = elsewhere(name) / visits;
        double thinkTime = open ? Double.POSITIVE_INFINITY : group.closed(name).thinkTime();
        double met = 1 - urgent.sparedAfter(thinkTime + gap) + (visits - 1) * (1 - urgent.sparedAfter(gap));
        double spared = urgent.sparedAfter(thinkTime + visits * gap);
        double even = 1 / (1 / met - spared / (1 - spared));
        return even > 1 ? Math.min(even, visits) : 1;
    }

    /** The seconds from one separate visit of a user to the next, were there no wait at the queue. */
    private double away(String name) {
        return (group.closed(name).thinkTime()
                        + elsewhere(name)
                        + group.work(name).secondsAt(queue))
                / separateVisits(name);
    }

    /** It leaves out all waits, so that the choice of a pool cannot swing between iterations. */
    private double demandPerSlot(String held) {
        double seconds = 0;
        for (String name : members) {
            double rate = open
                    ? solved.workload(name).throughput()
                    : group.closed(name).users()
                            / (group.closed(name).thinkTime() + group.work(name).totalSeconds());
            seconds += rate * group.work(name).heldUnder(held).totalSeconds();
        }
        return seconds / model.resource(held).servers();
    }

    private PreemptedFlow flow() {
        double load = load();
        if (pool.isEmpty()) {
            return new PreemptedFlow(urgent, load, Subnetwork.EMPTY, most, most);
        }
        String name = pool.get();
        // The line for the pool already counts the slots of urgent work. Taking them away here too could leave none at
        // all.
        double others = solved.resource(name).utilization()
                - group.share(name)
                - group.above().using(queue).share(name);
        double slots = model.resource(name).servers() * Math.max(1 - others, group.share(name));
        double held = group.heldLoad(name, queue) / group.load(queue);
        return PreemptedFlow.ofPool(urgent, held * load, (1 - held) * load, network(true), slots, most);
    }

    /** Their load at the queue. That of users is raised to conceal the open load of their priority, which does not give way. */
    private double load() {
        int level = model.workload(members.get(0)).priority();
        double own = group.share(queue);
        double concealed = 0;
        for (Map.Entry<String, Double> share : solved.resource(queue).shares().entrySet()) {
            int priority = model.workload(share.getKey()).priority();
            concealed += priority == level && !open && isOpen(share.getKey()) ? share.getValue() : 0;
        }
        double left = Math.max(leftByUrgentWork(), own + concealed);
        return model.resource(queue).peakRate() * own * left / Math.max(own, left - concealed);
    }

    /** What is done apart from the queue, either inside the pool or outside it. */
    private Subnetwork network(boolean inside) {
        Subnetwork network = Subnetwork.EMPTY.withDelay(inside ? 0 : scale * likeUsersThinking());
        for (String at : model.resources().keySet()) {
            Resource resource = model.resource(at);
            double present = group.present(at);
            if (at.equals(queue) || !(present > 0) || surroundsQueue(at)) {
                continue;
            }
            double load = group.load(at);
            double held = pool.isPresent() && load > 0 ? group.heldLoad(pool.get(), at) / load : 0;
            double part = present * Math.max(0, inside ? held : 1 - held);
            double stays = inside ? staysAt(at, pool.orElseThrow()) : Double.POSITIVE_INFINITY;
            if (resource.isQueue() && part > 0) {
                // This is the demand that would give the class its present time there if it had the resource to itself.
                double met = 1 + part * (open ? 1 : 1 - 1.0 / most);
                network = network.withStation(
                        part * resource.rate(met) / met,
                        ServiceRates.of(resource).beside(0, most + 1),
                        stays);
            } else {
                network = network.withDelay(scale * part, stays);
            }
        }
        return network;
    }

    private double staysAt(String resource, String held) {
        return group.heldVisits(held, queue)
                .staysAmong(group.heldVisits(held, resource).visits());
    }

    private boolean surroundsQueue(String resource) {
        return model.resource(resource).isHeld() && group.heldLoad(resource, queue) > 0;
    }

    private double elsewhere(String name) {
        return Math.max(
                0, solved.workload(name).responseTime() - solved.workload(name).residenceAt(queue));
    }

    private boolean isOpen(String name) {
        return model.workload(name).intensity() instanceof Intensity.Open;
    }
}
