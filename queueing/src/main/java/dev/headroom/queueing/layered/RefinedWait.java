package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The wait of a request whose own past is taken into account. {@link OwnLaterPhases} takes the place of the paper's
 * overtaking, and {@link ReturnVisits} that of its fast coupling.
 */
final class RefinedWait extends ArrivalInstantWait {
    private final OwnLaterPhases laterPhases;

    /** The seconds of work found that are not of the request's own making, which a recent visit may have cleared. */
    private double othersWork;

    private RefinedWait(ThreadInterlock interlock, OwnLaterPhases laterPhases, RequestFlow flow) {
        super(interlock, flow);
        this.laterPhases = laterPhases;
    }

    /** The outcomes by the flows' indices. */
    static Outcome[] ofAll(RequestGraph graph, ThreadInterlock interlock) {
        ThreadHandover handover = new ThreadHandover(graph, interlock);
        OwnLaterPhases laterPhases = new OwnLaterPhases(graph, interlock, handover);
        Outcome[] outcomes = new Outcome[graph.flows.size()];
        Arrays.fill(outcomes, Outcome.NO_WAIT);
        for (RequestGraphNode server : graph.actors) {
            if (server.role == RequestGraphNode.Role.DELAY) {
                continue;
            }
            List<RefinedWait> arrivals = new ArrayList<>();
            for (RequestFlow flow : server.incoming) {
                arrivals.add(new RefinedWait(interlock, laterPhases, flow).arrive());
            }
            double[] changes = ReturnVisits.matterAt(server)
                    ? new ReturnVisits(graph, interlock, server).changesOfWork(arrivals, handover)
                    : new double[arrivals.size()];
            for (int i = 0; i < changes.length; i++) {
                RefinedWait arrival = arrivals.get(i);
                outcomes[arrival.flow.index] = arrival.outcome(Math.max(changes[i], -arrival.othersWork));
            }
        }
        return outcomes;
    }

    private RefinedWait arrive() {
        if (server.servesInOrder() && server.canFill()) {
            overtaking = laterPhases.overtaking(flow);
            overtaken = laterPhases.overtaken(flow);
        }
        meetAll();
        return this;
    }

    double othersWork() {
        return othersWork;
    }

    /** The share of another flow's requests that go before this one, leaving out the excess that it causes itself. */
    double shareAhead(RequestFlow other) {
        return other.priority < flow.priority ? 0 : Math.min(1, visible(other));
    }

    @Override
    double visible(RequestFlow other) {
        return Math.max(0, interlock.visible(flow, other) + laterPhases.extraShare(flow, other));
    }

    @Override
    double absent(RequestFlow other) {
        return 1 - Math.min(1, visible(other));
    }

    /** The more the server's load comes from a few threads, the nearer a request comes to the start of a service. */
    @Override
    double meetInOrder(RequestFlow other, double visible, double waits) {
        double serving = visible * (other.served + other.servedLate);
        double residual = visible * (other.remaining + other.remainingLate);
        double left = residual + nearStart() * (serving * other.serviceTime() - residual);
        inService += serving;
        remaining += left;
        waiting += waits;
        queued += waits * other.serviceTime();
        if (other.priority >= flow.priority) {
            othersWork += (left + waits * other.serviceTime()) / Math.max(1, visible);
        }
        return waits + serving;
    }

    @Override
    double waitChance(QueueLengthDistribution crowd) {
        return server.size == 1 ? Math.max(crowd.full(), Math.min(1, inService + overtaking)) : crowd.full();
    }
}
