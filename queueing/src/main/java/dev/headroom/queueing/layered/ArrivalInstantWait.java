package dev.headroom.queueing.layered;

import java.util.List;

/** What a request finds at the instant it comes to a server, and so how long it waits (the paper's sections IV to VII). */
final class ArrivalInstantWait {
    private final ThreadInterlock interlock;
    private final RequestFlow flow;
    private final RequestGraphNode server;

    /** Requests found in service and waiting, and the seconds of service that each kind still needs. */
    private double inService;

    private double remaining;
    private double waiting;
    private double queued;

    /** Requests found that the arrival's own task caused. */
    private double own;

    /** The load of requests that come later and are served sooner. */
    private double passing;

    /** The chance of finding the later phases of the client's own previous request, and the seconds left of them. */
    private double overtaking;

    private double overtaken;

    /** The chance that the client is back before any service after its own has got to its reply. */
    private double prompt;

    /** What the arrival concludes, for the next round. */
    record Outcome(double stretch, double dispersion, double missing) {}

    private ArrivalInstantWait(ThreadInterlock interlock, RequestFlow flow) {
        this.interlock = interlock;
        this.flow = flow;
        server = flow.server;
    }

    static Outcome of(ThreadInterlock interlock, RequestFlow flow) {
        if (flow.server.role == RequestGraphNode.Role.DELAY) {
            return new Outcome(1, 0, 0);
        }
        ArrivalInstantWait arrival = new ArrivalInstantWait(interlock, flow);
        if (flow.server.servesInOrder() && flow.server.canFill()) {
            arrival.overtake();
        }
        double relief = arrival.relief();
        for (RequestFlow other : flow.server.incoming) {
            arrival.meet(other, relief);
        }
        return arrival.outcome();
    }

    /**
     * Appendix B: the next call races the later phases of the last. It comes either from the same phase, and soon, or
     * after the client's other work.
     */
    private void overtake() {
        RequestGraphNode client = flow.client.actor;
        double rate = 0;
        double blocked = 0;
        for (RequestFlow sibling : client.outgoing) {
            if (sibling.server == server) {
                rate += sibling.rate;
                blocked += sibling.present();
            }
        }
        double away = Math.max(0, 1 / client.threadShare - blocked) / rate;
        for (RequestFlow sibling : client.outgoing) {
            for (RequestArc arc : sibling.server == server ? sibling.arcs : List.<RequestArc>of()) {
                double gap = Math.min(arc.repeatGap, away);
                double soon = arc.rate / rate * arc.repeatChance;
                race(arc.late, soon, gap);
                race(arc.late, arc.rate / rate - soon, (away - arc.repeatChance * gap) / (1 - arc.repeatChance));
            }
        }
    }

    /** Counts the requests that come back after an exponential time, against later phases with a gamma distribution. */
    private void race(MeanAndVariance late, double share, double away) {
        if (share <= 0 || !(away < 1e12 * (late.mean() + server.replyTime))) {
            return;
        }
        prompt += share * (late.mean() + server.replyTime) / (late.mean() + server.replyTime + away);
        if (late.mean() > 0) {
            double scale = Math.max(1e-9 * late.mean(), late.variance() / late.mean());
            double chance = -Math.expm1(-late.mean() / scale * Math.log1p(scale / away));
            overtaking += share * chance;
            overtaken += share * Math.max(0, late.mean() - away * chance);
        }
    }

    /** How much less the others wait without the interlocked requests: in seconds, or in stretch at a shared server. */
    private double relief() {
        double removed = 0;
        double feedback = 0;
        for (RequestFlow other : server.incoming) {
            if (other.priority == flow.priority) {
                double each = server.servesInOrder() ? other.serviceTime() : 1;
                removed += (1 - interlock.visible(flow, other)) * other.present() * each;
                feedback += (other.served + other.servedLate) * responsiveness(other);
            }
        }
        double slope = server.congestion() / Math.max(server.busy, server.peakRate());
        return slope * removed / Math.max(1e-9, 1 - slope * feedback);
    }

    /** How far a shorter wait shortens a flow's queue; it does not where its client just comes back sooner. */
    private double responsiveness(RequestFlow other) {
        double unrelated = 1 - interlock.causedBy(flow.client.actor, other);
        return other.priority == flow.priority ? Math.max(0, unrelated) * Math.max(0, 1 - other.interlocked) : 0;
    }

    private void meet(RequestFlow other, double relief) {
        double visible = interlock.visible(flow, other) * (1 - awaitedAnyway(other));
        double relieved = relief * responsiveness(other) * (server.servesInOrder() ? other.rate : other.served);
        double waits = visible * (other.waiting - Math.max(0, Math.min(other.waiting, relieved)));
        double serviceTime = other.serviceTime();
        double found;
        if (server.servesInOrder()) {
            found = meetInOrder(other, visible, other.priority < flow.priority ? 0 : waits);
            passing += other.priority > flow.priority ? visible * (other.served + other.servedLate) : 0;
        } else if (other.priority == flow.priority && other.weight == flow.weight) {
            found = waits + visible * other.served;
            inService += found;
            remaining += found * flow.serviceTime();
        } else {
            double claim = other.weight * flow.serviceTime();
            double ahead = other.priority != flow.priority
                    ? (other.priority > flow.priority ? 1 : 0)
                    : claim / (claim + flow.weight * serviceTime);
            found = ahead * (waits + visible * other.served);
            inService += found;
            remaining += found * serviceTime;
            passing += ahead * visible * other.served;
        }
        own += found * interlock.causedBy(flow.client.actor, other);
    }

    /**
     * The share of the slices on a processor that come just before or after a call to the other flow's task. What they
     * would wait for here is the same work that the call waits for, and it is counted once, at the task.
     */
    private double awaitedAnyway(RequestFlow other) {
        RequestGraphNode callee = other.client.actor;
        double calls = 0;
        if (server.role == RequestGraphNode.Role.QUEUE && server.servesInOrder()) {
            for (RequestFlow call : callee.incoming) {
                calls += call.client == flow.client ? call.rate : 0;
            }
        }
        double apart = Math.max(0, 1 - calls / flow.rate);
        return (1 - apart * apart) / callee.size;
    }

    /**
     * Equations 8 to 20 and the fast-coupling bound, equation 23. A client that is seldom away comes just as a service
     * begins, and so meets a whole service and not its residual life.
     */
    private double meetInOrder(RequestFlow other, double visible, double waits) {
        RequestGraphNode client = flow.client.actor;
        double visibleLate = (other.client.actor == client ? 1 - client.threadShare : 1) * (1 - prompt / server.size);
        double first = visible * other.served;
        double late = visibleLate * other.servedLate;
        double found = waits + first + late;
        double most = other.rate / flow.rate * Math.min(Math.ceil(client.size), client.concurrency);
        double coupling = server.size == 1 && found > most ? most / found : 1;
        double serviceTime = other.serviceTime();
        double whole = 1 - (1 - Math.min(1, Math.max(flow.interlocked, slowing()))) * (1 - prompt);
        double left = visible * other.remaining;
        double leftLate = visibleLate * other.remainingLate;
        inService += coupling * (first + late);
        remaining += coupling
                * (left
                        + whole * (first * serviceTime - left)
                        + leftLate
                        + whole * visible * (late * serviceTime - leftLate));
        waiting += coupling * waits;
        queued += coupling * waits * serviceTime;
        return coupling * found;
    }

    /** How much longer the server's threads are held for each other one that is busy, in their time when alone. */
    private double slowing() {
        double others = server.busy - server.missing;
        return server.role == RequestGraphNode.Role.THREADS && server.size > 1 && others > 0
                ? Math.min(1, server.dispersion / others)
                : 0;
    }

    private Outcome outcome() {
        double found = inService + overtaking + waiting;
        double ownShare = found > 0 ? Math.max(0, Math.min(1, own / found)) : 0;
        double unseen = -found;
        for (RequestFlow other : server.incoming) {
            unseen += other.present() + other.servedLate;
        }
        if (!server.canFill()) {
            return new Outcome(1, server.dispersion * ownShare, unseen);
        }
        double work = remaining + overtaken;
        double each = work > 0 ? work / (inService + overtaking) : flow.serviceTime();
        double mean = each > 0 ? inService + overtaking + queued / each : 0;
        double sources = flow.interlocked > 0 ? mean / Math.min(1, flow.interlocked) : Double.POSITIVE_INFINITY;
        double most = Math.max(0, server.concurrency - 1);
        QueueLengthDistribution crowd = QueueLengthDistribution.met(
                flow,
                most < server.size
                        ? Math.min(mean, most * QueueLengthDistribution.NEARLY_ALL * QueueLengthDistribution.NEARLY_ALL)
                        : mean,
                Math.min(sources, most),
                slowing());
        double free = Math.max(1e-6, 1 - server.congestion() * passing / server.peakRate());
        double stretch;
        if (server.servesInOrder()) {
            stretch = 1 + (crowd.stretch() - 1) * each / free / server.unit;
        } else {
            double alone = Math.min(1, crowd.stretch());
            stretch = (alone + (crowd.stretch() - alone) * each / flow.serviceTime()) / free;
        }
        return new Outcome(
                stretch,
                ownShare * crowd.elasticity() / (1 - crowd.elasticity()),
                crowd.full() + crowd.filling() * unseen);
    }
}
