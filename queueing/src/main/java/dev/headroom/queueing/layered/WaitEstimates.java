package dev.headroom.queueing.layered;

import dev.headroom.queueing.layered.ArrivalInstantWait.Outcome;
import java.util.Arrays;

/**
 * All that one round of the iteration tells the next, as an array of positive numbers.
 *
 * <p>For each server it holds the stretch, dispersion and chance of waiting of each incoming flow, then the server's
 * missing threads and inflation, and then the missing threads of each of its clients.
 */
final class WaitEstimates {
    private static final int PER_FLOW = 3;
    private static final int PER_ACTOR = 2;
    private static final double LONGEST_STRETCH = 1e15;

    private final RequestGraph graph;

    WaitEstimates(RequestGraph graph) {
        this.graph = graph;
    }

    double[] start() {
        double[] state =
                new double[PER_FLOW * graph.flows.size() + PER_ACTOR * graph.actors.size() + graph.clients.size()];
        Arrays.fill(state, 1);
        return state;
    }

    /** The state that follows from the outcomes, which are by flow. */
    double[] of(Outcome[] outcomes) {
        double[] state = start();
        int at = 0;
        for (RequestGraphNode actor : graph.actors) {
            double missing = 0;
            for (RequestFlow flow : actor.incoming) {
                Outcome outcome = outcomes[flow.index];
                state[at++] = Math.min(LONGEST_STRETCH, outcome.stretch());
                state[at++] = 1 + outcome.dispersion();
                state[at++] = 2 - share(outcome.waitChance());
                missing += flow.rate * outcome.missing();
            }
            state[at++] = actor.role == RequestGraphNode.Role.THREADS ? 1 + share(missing / actor.arrivalRate()) : 1;
            state[at++] = actor.resource.inflation(actor.utilization());
            for (CallingNode client : actor.clients) {
                state[at++] = 1 + share(client.meanOverCalls(call -> outcomes[call.flow.index].missing()));
            }
        }
        return state;
    }

    /** Puts a state into the graph. */
    void restore(double[] state) {
        int at = 0;
        for (RequestGraphNode actor : graph.actors) {
            for (RequestFlow flow : actor.incoming) {
                flow.stretch = actor.resource.speedup().isEmpty() ? Math.max(1, state[at]) : state[at];
                flow.dispersion = Math.max(0, state[at + 1] - 1);
                flow.waitChance = share(2 - state[at + 2]);
                at += PER_FLOW;
            }
            actor.missing = share(state[at++] - 1);
            actor.inflation = state[at++];
            for (CallingNode client : actor.clients) {
                client.missing = share(state[at++] - 1);
            }
        }
    }

    private static double share(double value) {
        return Math.max(0, Math.min(1, value));
    }
}
