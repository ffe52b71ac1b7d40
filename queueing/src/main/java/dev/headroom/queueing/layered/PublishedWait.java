package dev.headroom.queueing.layered;

import java.util.List;

/** The wait with the paper's corrections for overtaking and fast coupling. */
final class PublishedWait extends ArrivalInstantWait {
    /** The chance that the client is back before any service after its own has got to its reply. */
    private double prompt;

    private PublishedWait(ThreadInterlock interlock, RequestFlow flow) {
        super(interlock, flow);
    }

    static Outcome of(ThreadInterlock interlock, RequestFlow flow) {
        if (flow.server.role == RequestGraphNode.Role.DELAY) {
            return Outcome.NO_WAIT;
        }
        PublishedWait arrival = new PublishedWait(interlock, flow);
        if (flow.server.servesInOrder() && flow.server.canFill()) {
            arrival.overtake();
        }
        arrival.meetAll();
        return arrival.outcome(0);
    }

    @Override
    double visible(RequestFlow other) {
        return interlock.visible(flow, other) * (1 - awaitedAnyway(other));
    }

    @Override
    double absent(RequestFlow other) {
        return 1 - interlock.visible(flow, other);
    }

    /** The paper takes every wait to be exponential, as if each request waited. */
    @Override
    double waitChance(QueueLengthDistribution crowd) {
        return 1;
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
        double away = Math.max(0, 1 / flow.client.threadShare - blocked) / rate;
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
    @Override
    double meetInOrder(RequestFlow other, double visible, double waits) {
        RequestGraphNode client = flow.client.actor;
        double visibleLate =
                (other.client.actor == client ? 1 - flow.client.threadShare : 1) * (1 - prompt / server.size);
        double first = visible * other.served;
        double late = visibleLate * other.servedLate;
        double found = waits + first + late;
        double most = other.rate / flow.rate * Math.min(Math.ceil(client.size), client.concurrency);
        double coupling = server.size == 1 && found > most ? most / found : 1;
        double serviceTime = other.serviceTime();
        double whole = 1 - (1 - nearStart()) * (1 - prompt);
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
}
