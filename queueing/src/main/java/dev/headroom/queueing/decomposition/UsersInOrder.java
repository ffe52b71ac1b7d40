package dev.headroom.queueing.decomposition;

import dev.headroom.queueing.distribution.ResidualVisits;
import dev.headroom.queueing.feedback.FeedbackQueue;
import dev.headroom.queueing.feedback.RepeatedVisits;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Work;
import dev.headroom.queueing.model.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * How serving in order changes the wait of a closed workload, as a multiple of its wait under processor sharing.
 *
 * <p>A newcomer waits in proportion to the rest of the visit under way, as Pollaczek and Khinchine have it. A user is no
 * newcomer, however, while the queue still remembers its last visit: it has sat out the work that it found then, and
 * finds only what came meanwhile. That holds between the visits of one request, and also across a short think time. It ends when
 * the users whom it sat out are back, so users who never rest all wait alike.
 *
 * <p>While few of the users are at the queue, they come as open arrivals do, and a {@link FeedbackQueue} follows their visits more closely.
 *
 * @param newcomer the wait of a newcomer to a long queue, as a multiple of that under processor sharing
 * @param memory the seconds for which a queue with nobody waiting remembers; the longer visits decide it
 * @param all the users of the queue, without the one who arrives
 * @param asArrival by utilization, the same multiple for a request among open arrivals; empty where nobody makes several visits
 */
record UsersInOrder(
        double newcomer,
        Servers servers,
        double memory,
        Users own,
        List<Users> all,
        Optional<DoubleUnaryOperator> asArrival) {
    private static final double LEAST_AWAY = 1e-9;

    /** The share of its own load that a single user is taken to meet, so that it always finds something. */
    private static final double ALONE = 1e-9;

    /**
     * What having several servers changes.
     *
     * @param firstToEnd see {@link ResidualVisits#firstToEnd}
     * @param asOne see {@link OperatingPoint#oneServerWaitRatio}
     */
    record Servers(double firstToEnd, double asOne) {
        static Servers at(OperatingPoint point, int station) {
            ResidualVisits all = point.residualVisits(station);
            return new Servers(
                    all.firstToEnd(point.layout.resources[station].oneReplica().servers()),
                    point.oneServerWaitRatio(station));
        }

        /** What a wait is multiplied by at a utilization. */
        double sooner(double busy) {
            return ResidualVisits.sooner(firstToEnd, busy);
        }
    }

    /**
     * One closed workload at the queue.
     *
     * @param visit the seconds that the whole queue takes for one
     * @param visits of a request, and at least one
     * @param thinkTime between those requests that visit
     */
    private record Users(
            double count, double load, double visit, double visits, double betweenVisits, double thinkTime) {
        static Users of(OperatingPoint point, ResourceUse use, ResourceUse arriving, double peak) {
            Workload workload = point.layout.workloads[use.workload()];
            double made = use.holds() ? 1 : use.demand().visits();
            double visits = Math.max(1, made);
            Work held = workload.work().heldUnder(point.layout.names[use.resource()]);
            return new Users(
                    Math.max(0, point.users[use.workload()] - (use.workload() == arriving.workload() ? 1 : 0)),
                    point.load(use),
                    point.seconds[use.id()] / visits / peak,
                    visits,
                    use.holds()
                            ? Math.max(0, workload.work().totalSeconds() - held.totalSeconds())
                            : point.layout.secondsBetweenVisits(use),
                    ((Intensity.Closed) workload.intensity()).thinkTime() * visits / made);
        }

        double away() {
            return betweenVisits + thinkTime / visits;
        }
    }

    static UsersInOrder atQueue(OperatingPoint point, ResourceUse use) {
        ResidualVisits found = new ResidualVisits();
        List<RepeatedVisits> kinds = new ArrayList<>();
        int own = point.layout.byResource.get(use.resource()).indexOf(use);
        for (ResourceUse other : point.layout.byResource.get(use.resource())) {
            double met = other.workload() == use.workload()
                    ? Math.max(ALONE, Workload.othersAmong(point.users[use.workload()]))
                    : 1;
            kinds.add(point.visits(other, met));
            found.add(
                    met * point.load(other),
                    other.demand().serviceTime(),
                    other.demand().variability());
        }
        double peak = point.rates(use.resource()).peak();
        return new UsersInOrder(
                found.moments().mean() / use.demand().serviceTime(),
                point.serversInOrder(use.resource()),
                found.weightedBy(mean -> mean).mean() / peak,
                Users.of(point, use, use, peak),
                usersBeside(point, use, peak),
                Optional.<DoubleUnaryOperator>of(busy -> new FeedbackQueue(kinds, busy).waitFactors()[own])
                        .filter(unused -> FeedbackQueue.hasReturns(kinds)));
    }

    /** For the wait to get into a pool or lock, which a request takes once. */
    static UsersInOrder atPool(OperatingPoint point, ResourceUse taker, double newcomer, double memory) {
        double peak = point.rates(taker.resource()).peak();
        return new UsersInOrder(
                newcomer,
                new Servers(1, Math.max(1, peak)),
                memory,
                Users.of(point, taker, taker, peak),
                usersBeside(point, taker, peak),
                Optional.empty());
    }

    private static List<Users> usersBeside(OperatingPoint point, ResourceUse arriving, double peak) {
        return point.layout.byResource.get(arriving.resource()).stream()
                .filter(use -> Double.isFinite(point.users[use.workload()]))
                .map(use -> Users.of(point, use, arriving, peak))
                .toList();
    }

    /** Given the wait under processor sharing, per second of demand. */
    double factor(double wait) {
        double sooner = servers.sooner(busyShare(wait));
        double kept = busyShare(wait * servers.asOne);
        double refill = refill(wait);
        double remembers = 1 / (1 / (memory * (1 + wait * servers.asOne)) + refill);
        double onLeaving = 1 / (1 + refill * Math.min(own.visit, memory));
        double soon = onLeaving * remembers / (remembers + own.betweenVisits);
        double later = onLeaving * remembers / (remembers + own.betweenVisits + own.thinkTime);
        // The share of a newcomer's excess over processor sharing follows e(k + 1) = r * kept * e(k) + 1 - r around the
        // user's cycle, where r is the chance of being remembered: soon within a request, and later after thinking.
        double ratio = soon * kept;
        double settled = (1 - soon) / (1 - ratio);
        double decay = Math.pow(ratio, own.visits - 1);
        double atFirst = (1 - later + later * kept * settled * (1 - decay)) / (1 - later * kept * decay);
        double lingering = (1 - decay * ratio) / (1 - ratio) / own.visits;
        double share = settled + (atFirst - settled) * lingering;
        double excess = (newcomer * sooner - 1) * share;
        if (asArrival.isEmpty()) {
            return 1 + excess;
        }
        // An arrival's first visit is always a newcomer's, so a user has only this much of its excess.
        double ofArrivals = share / (settled + (1 - settled) * lingering);
        double amongMany = (asArrival.get().applyAsDouble(kept) * sooner - 1) * ofArrivals;
        return 1 + excess + FeedbackQueue.validity(present(wait * servers.asOne)) * (amongMany - excess);
    }

    /** The share of the users who are at the queue, weighted by their load. */
    private double present(double wait) {
        double load = 0;
        double present = 0;
        for (Users users : all) {
            double stay = users.visit * (1 + wait);
            load += users.load;
            present += users.load * stay / (stay + users.away());
        }
        return present / load;
    }

    /** The rate at which the users who were sat out bring their work back, in units of the queue's memory. */
    private double refill(double wait) {
        double rate = 0;
        for (Users users : all) {
            double satOut = Math.min(users.count, users.load * (1 + wait));
            rate += satOut * users.visit / memory / Math.max(LEAST_AWAY * memory, users.away());
        }
        return rate;
    }

    /** The utilization at which one server has such a wait. */
    private static double busyShare(double wait) {
        return Math.min(wait / (1 + wait), 1 - 1e-9);
    }
}
