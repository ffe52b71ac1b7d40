package dev.headroom.queueing.layered;

import java.util.HashMap;
import java.util.Map;

/** How closely a request follows the one that held its thread before it, and so takes over that one's past. */
final class ThreadHandover {
    private final RequestGraph graph;
    private final ThreadInterlock interlock;
    private final Map<RequestGraphNode, double[]> sharesOfRequests = new HashMap<>();

    /** By flow to a single thread, the chance that the last request there had nothing to do with the arriving one. */
    private final double[] followsAnother;

    /** By actor with a single thread, the mean seconds for which that stays idle. */
    private final double[] idlePeriod;

    ThreadHandover(RequestGraph graph, ThreadInterlock interlock) {
        this.graph = graph;
        this.interlock = interlock;
        followsAnother = new double[graph.flows.size()];
        idlePeriod = new double[graph.actors.size()];
        for (RequestGraphNode task : graph.actors) {
            if (task.role == RequestGraphNode.Role.THREADS && task.size == 1) {
                measureIdling(task);
            }
        }
    }

    /** The share of its predecessor's trace that a request starts with, if that fades at the given rate. */
    double takenOver(RequestFlow flow, double fading) {
        double afterIdling = followsAnother[flow.index] / (1 + fading * idlePeriod[flow.server.index]);
        return flow.waitChance + (1 - flow.waitChance) * afterIdling;
    }

    /** By actor, the share of a server's requests that are made while one of the actor's threads is held. */
    double[] sharesOfRequestsTo(RequestGraphNode server) {
        return sharesOfRequests.computeIfAbsent(server, this::measureShares);
    }

    private double[] measureShares(RequestGraphNode server) {
        double[] shares = new double[graph.actors.size()];
        double rate = server.arrivalRate();
        for (RequestGraphNode actor : graph.actors.subList(0, server.index)) {
            for (RequestFlow flow : server.incoming) {
                shares[actor.index] += flow.rate / rate * interlock.causedBy(actor, flow);
            }
        }
        return shares;
    }

    private void measureIdling(RequestGraphNode task) {
        double rate = task.arrivalRate();
        double busyPeriods = 1e-9 * rate;
        for (RequestFlow flow : task.incoming) {
            busyPeriods += flow.rate * (1 - flow.waitChance);
            for (RequestFlow other : task.incoming) {
                followsAnother[flow.index] += other.rate / rate * (1 - interlock.hidden(flow.client, other.client));
            }
        }
        idlePeriod[task.index] = task.busy < 1 ? (1 - task.busy) / busyPeriods : 0;
    }
}
