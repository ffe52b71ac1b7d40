package dev.headroom.queueing.layered;

/** What a request finds at the instant it comes to a server, and so how long it waits (the paper's sections IV to VII). */
abstract class ArrivalInstantWait {
    final ThreadInterlock interlock;
    final RequestFlow flow;
    final RequestGraphNode server;

    /** Requests found in service and waiting, and the seconds of service that each kind still needs. */
    double inService;

    double remaining;
    double waiting;
    double queued;

    /** Requests found that the arrival's own task caused. */
    private double own;

    /** The load of requests that come later and are served sooner. */
    private double passing;

    /** The chance of finding the later phases of the client's own previous request, and the seconds left of them. */
    double overtaking;

    double overtaken;

    /** What the arrival concludes, for the next round. */
    record Outcome(double stretch, double dispersion, double missing, double waitChance) {
        static final Outcome NO_WAIT = new Outcome(1, 0, 0, 1);
    }

    ArrivalInstantWait(ThreadInterlock interlock, RequestFlow flow) {
        this.interlock = interlock;
        this.flow = flow;
        server = flow.server;
    }

    /** The share of another flow's requests that the arrival finds. */
    abstract double visible(RequestFlow other);

    /** The share of another flow's requests that are not there to hold up the rest. */
    abstract double absent(RequestFlow other);

    /** Counts what is found of another flow at a server that serves in order, and returns the number of requests. */
    abstract double meetInOrder(RequestFlow other, double visible, double waits);

    abstract double waitChance(QueueLengthDistribution crowd);

    final void meetAll() {
        double relief = relief();
        for (RequestFlow other : server.incoming) {
            meet(other, relief);
        }
    }

    /** How far the arrival meets whole services and not their residual lives, from 0 to 1. */
    final double nearStart() {
        return Math.min(1, Math.max(flow.interlocked, slowing()));
    }

    /** How much less the others wait without the interlocked requests: in seconds, or in stretch at a shared server. */
    private double relief() {
        double removed = 0;
        double feedback = 0;
        for (RequestFlow other : server.incoming) {
            if (other.priority == flow.priority) {
                double each = server.servesInOrder() ? other.serviceTime() : 1;
                removed += absent(other) * other.present() * each;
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
        double visible = visible(other);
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

    /** How much longer the server's threads are held for each other one that is busy, in their time when alone. */
    private double slowing() {
        double others = server.busy - server.missing;
        return server.role == RequestGraphNode.Role.THREADS && server.size > 1 && others > 0
                ? Math.min(1, server.dispersion / others)
                : 0;
    }

    /** Concludes from what was met, with some seconds added to the work that is ahead in a queue. */
    final Outcome outcome(double moreWork) {
        double found = inService + overtaking + waiting;
        double ownShare = found > 0 ? Math.max(0, Math.min(1, own / found)) : 0;
        double unseen = -found;
        for (RequestFlow other : server.incoming) {
            unseen += other.present() + other.servedLate;
        }
        if (!server.canFill()) {
            return new Outcome(1, server.dispersion * ownShare, unseen, 0);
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
            double scale = moreWork == 0 || work + queued <= 0 ? 1 : Math.max(0, 1 + moreWork / (work + queued));
            stretch = 1 + (crowd.stretch() - 1) * scale * each / free / server.unit;
        } else {
            double alone = Math.min(1, crowd.stretch());
            stretch = (alone + (crowd.stretch() - alone) * each / flow.serviceTime()) / free;
        }
        return new Outcome(
                stretch,
                ownShare * crowd.elasticity() / (1 - crowd.elasticity()),
                crowd.full() + crowd.filling() * unseen,
                waitChance(crowd));
    }
}
