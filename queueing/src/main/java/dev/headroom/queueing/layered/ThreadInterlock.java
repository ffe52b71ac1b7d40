package dev.headroom.queueing.layered;

import java.util.Arrays;
import java.util.List;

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

    /** The same shares by the client that waits, and summed over each actor's clients. */
    private final double[][] blocking;

    private final double[][] caused;

    /** For each client, the share of every other's load that it does not see. */
    private final double[][] hidden;

    ThreadInterlock(RequestGraph graph) {
        blocking = new double[graph.clients.size()][graph.clients.size()];
        caused = new double[graph.actors.size()][graph.clients.size()];
        this.graph = graph;
        blocked = new double[graph.clients.size()][graph.clients.size()];
        hidden = new double[graph.clients.size()][graph.clients.size()];
    }

    /** The share of a flow's requests that an actor's threads wait for. */
    double causedBy(RequestGraphNode actor, RequestFlow flow) {
        return caused[actor.index][flow.client.index];
    }

    /** The share of another client's load that a client does not see. */
    double hidden(CallingNode client, CallingNode other) {
        return Math.min(1, hidden[client.index][other.index]);
    }

    /** The share of another flow's requests at the server that an arrival finds. */
    double visible(RequestFlow arriving, RequestFlow other) {
        return Math.max(0, 1 - hidden[arriving.client.index][other.client.index] * (1 + other.dispersion));
    }

    void update() {
        findBlocking();
        for (RequestGraphNode actor : graph.actors) {
            weighThreads(actor);
            for (CallingNode client : actor.clients) {
                if (client.makesRequests) {
                    average(hidden, client);
                    holdThread(client);
                }
            }
        }
        for (RequestFlow flow : graph.flows) {
            flow.interlocked = 0;
            for (RequestFlow other : flow.server.incoming) {
                flow.interlocked += (1 - visible(flow, other)) * other.present();
            }
        }
    }

    private void findBlocking() {
        for (CallingNode client : graph.clients) {
            average(blocked, client);
            blocked[client.index][client.index] = 1;
        }
        for (RequestGraphNode actor : graph.actors) {
            double[] sums = caused[actor.index];
            Arrays.fill(sums, 0);
            for (CallingNode client : actor.clients) {
                for (int other = client.index; other < sums.length; other++) {
                    blocking[client.index][other] = blocked[other][client.index];
                    sums[other] += blocked[other][client.index];
                }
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
        for (LayeredEntry entry : client.entries) {
            rate += entry.rate;
        }
        for (LayeredEntry entry : client.entries) {
            for (RequestArc call : entry.calls) {
                double[] caller = rows[call.flow.client.index];
                double share = rate > 0 ? call.rate / rate : 0;
                for (int i = 0; i < row.length; i++) {
                    row[i] += share * caller[i];
                }
            }
        }
    }

    /** Hides the client's own thread: as much of its actor's load as its callers have not hidden already. */
    private void holdThread(CallingNode client) {
        double[] view = hidden[client.index];
        List<CallingNode> siblings = client.actor.clients;
        double held = Double.MIN_NORMAL;
        double unseen = 0;
        for (LayeredEntry entry : client.actor.operations) {
            held += entry.rate * entry.reply.mean();
            unseen += entry.rate * entry.reply.mean() * view[entry.replying.index];
        }
        double already = unseen / held;
        double[] added = new double[siblings.size()];
        for (int i = 0; i < added.length; i++) {
            CallingNode sibling = siblings.get(i);
            added[i] = sibling.late ? client.threadShare : change(view[sibling.index], already, client.threadShare);
        }
        for (int i = 0; i < added.length; i++) {
            CallingNode sibling = siblings.get(i);
            double[] beneath = blocking[sibling.index];
            double amount = added[i];
            // Callers come before their callees, so nothing earlier is beneath it.
            int end = sibling.makesRequests ? view.length : sibling.index + 1;
            for (int other = sibling.index; other < end; other++) {
                view[other] += beneath[other] * amount;
            }
        }
        for (int other = 0; other < view.length; other++) {
            view[other] = Math.max(0, view[other]);
        }
    }

    /** How far one entry's hidden share moves when that of its whole task goes from one value to another. */
    private static double change(double ofEntry, double from, double to) {
        if (to >= 1) {
            return 1 - ofEntry;
        }
        if (to > from) {
            return (1 - ofEntry) * (to - from) / (1 - from);
        }
        return from > 0 ? ofEntry * (to / from - 1) : 0;
    }

    private static void weighThreads(RequestGraphNode actor) {
        double excess = 0;
        for (RequestFlow flow : actor.outgoing) {
            excess += flow.present() * flow.dispersion;
        }
        boolean idle = actor.busy <= 0;
        actor.dispersion = idle ? 0 : excess / actor.busy;
        for (LayeredEntry entry : actor.operations) {
            double share = idle ? 0 : actor.size <= 1 ? 1 : Math.min(1, entry.replying.missing / (actor.busy + excess));
            entry.replying.threadShare = share;
            entry.replied.threadShare = share;
        }
    }
}
