package dev.headroom.queueing.layered;

import java.util.Arrays;

/**
 * What an arriving request cannot meet, because of the threads that it holds: the paper's appendix A, to any depth.
 *
 * <p>A request sees each task above it with one thread fewer, or with part of one where threads seldom run out. The
 * missing thread is taken from the places where the task's threads are, most from those whose queues would grow
 * fastest with one more. For a single thread this locks out exactly the flows that it causes.
 */
final class ThreadInterlock {
    private final RequestGraph graph;

    /** For each client, the share of every other's requests that are made while it waits for them. */
    private final double[][] blocked;

    /** For each client, the share of every other's load that it does not see. */
    private final double[][] hidden;

    ThreadInterlock(RequestGraph graph) {
        this.graph = graph;
        blocked = new double[graph.clients.size()][graph.clients.size()];
        hidden = new double[graph.clients.size()][graph.clients.size()];
    }

    /** The share of a flow's requests that an actor's threads wait for. */
    double causedBy(RequestGraphNode actor, RequestFlow flow) {
        double[] blocking = blocked[flow.client.index];
        return blocking[actor.replying.index] + blocking[actor.replied.index];
    }

    /** The share of another flow's requests at the server that an arrival finds. */
    double visible(RequestFlow arriving, RequestFlow other) {
        return Math.max(0, 1 - hidden[arriving.client.index][other.client.index] * (1 + other.dispersion));
    }

    void update() {
        for (CallingNode client : graph.clients) {
            average(blocked, client);
            blocked[client.index][client.index] = 1;
        }
        for (CallingNode client : graph.clients) {
            RequestGraphNode actor = client.actor;
            if (!client.late) {
                weighThreads(actor);
            }
            average(hidden, client);
            double[] view = hidden[client.index];
            double added = actor.threadShare - view[actor.replying.index];
            for (int other = 0; other < view.length; other++) {
                view[other] += blocked[other][actor.replying.index] * added
                        + blocked[other][actor.replied.index] * actor.threadShare;
                view[other] = Math.max(0, view[other]);
            }
        }
        for (RequestFlow flow : graph.flows) {
            flow.interlocked = 0;
            for (RequestFlow other : flow.server.incoming) {
                flow.interlocked += (1 - visible(flow, other)) * other.present();
            }
        }
    }

    /** Sets a client's row to the mean of its callers' rows. After the reply it has no caller. */
    private static void average(double[][] rows, CallingNode client) {
        double[] row = rows[client.index];
        Arrays.fill(row, 0);
        if (client.late) {
            return;
        }
        double rate = 0;
        for (RequestFlow flow : client.actor.incoming) {
            rate += flow.rate;
        }
        for (RequestFlow flow : client.actor.incoming) {
            double[] caller = rows[flow.client.index];
            double share = flow.rate / rate;
            for (int i = 0; i < row.length; i++) {
                row[i] += share * caller[i];
            }
        }
    }

    private static void weighThreads(RequestGraphNode actor) {
        double excess = 0;
        for (RequestFlow flow : actor.outgoing) {
            excess += flow.present() * flow.dispersion;
        }
        boolean idle = actor.busy <= 0;
        actor.dispersion = idle ? 0 : excess / actor.busy;
        actor.threadShare = idle ? 0 : actor.size <= 1 ? 1 : Math.min(1, actor.missing / (actor.busy + excess));
    }
}
