package dev.headroom.queueing.layered;

import java.util.Arrays;

/**
 * How much of the work after replies a request meets because it set that work off itself.
 *
 * <p>This carries the paper's overtaking (appendix B) over to calls by any route, and to the processors and tasks that
 * the later phases use. A request's share in a later phase's mean load is taken out, and the chance that its own latest
 * one is still running is put in its place.
 */
final class OwnLaterPhases {
    private static final double[] NONE = new double[0];

    private final RequestGraph graph;
    private final ThreadInterlock interlock;

    // By flow: how many of its own later phases it finds at the task that it comes to, and the seconds left of them.
    private final double[] overtaking;
    private final double[] overtaken;

    // By client and then arriving flow: the shares of that client's load that are put in and taken out.
    private final double[][] running;
    private final double[][] usual;

    OwnLaterPhases(RequestGraph graph, ThreadInterlock interlock, ThreadHandover handover) {
        this.graph = graph;
        this.interlock = interlock;
        overtaking = new double[graph.flows.size()];
        overtaken = new double[graph.flows.size()];
        running = new double[graph.clients.size()][];
        usual = new double[graph.clients.size()][];
        for (LayeredEntry entry : graph.operations) {
            for (double[][] shares : new double[][][] {running, usual}) {
                shares[entry.replying.index] = fromCallers(shares, entry);
                shares[entry.replied.index] = NONE;
            }
            if (entry.rate * entry.rest.mean() > Double.MIN_NORMAL) {
                follow(entry, handover);
            }
        }
    }

    double overtaking(RequestFlow flow) {
        return overtaking[flow.index];
    }

    double overtaken(RequestFlow flow) {
        return overtaken[flow.index];
    }

    /**
     * What to add to the share of another flow's requests that an arrival finds. Either flow may have set the other off.
     *
     * <p>A caller and a later phase start together. In a queue each is first half of the time, and at a shared server
     * each stays for half of the other's service. A shared server that closed workloads keep full holds no more for it.
     */
    double extraShare(RequestFlow arriving, RequestFlow other) {
        double together = (at(running, other, arriving) + at(running, arriving, other)) / 2;
        double room = arriving.server.servesInOrder() ? 1 : 1 - Math.min(1, arriving.interlocked);
        return room * together - at(usual, other, arriving) - at(usual, arriving, other);
    }

    private static double at(double[][] shares, RequestFlow caused, RequestFlow cause) {
        double[] row = shares[caused.client.index];
        return row.length == 0 ? 0 : row[cause.index];
    }

    /** A first phase that a later phase has called is met as that is, except by requests that hold the same thread. */
    private double[] fromCallers(double[][] shares, LayeredEntry entry) {
        double[] row = NONE;
        for (RequestArc call : entry.calls) {
            double[] caller = shares[call.flow.client.index];
            if (caller.length > 0 && entry.rate > 0) {
                row = row.length == 0 ? new double[caller.length] : row;
                for (int i = 0; i < row.length; i++) {
                    row[i] += call.rate / entry.rate * caller[i];
                }
            }
        }
        for (int i = 0; i < row.length; i++) {
            row[i] *= 1 - interlock.hidden(graph.flows.get(i).client, entry.replied);
        }
        return row;
    }

    /** The work that a later phase has left fades over its residual life. */
    private void follow(LayeredEntry entry, ThreadHandover handover) {
        double mean = entry.rest.mean();
        double residualLife = (mean + entry.rest.variance() / mean) / 2;
        double[] secondsLeft = FadingTrace.onArrival(
                graph, handover, entry.actor, 1 / residualLife, arc -> arc.callee == entry ? mean : 0);
        double[] putIn = copyOf(running[entry.replying.index]);
        double[] takenOut = copyOf(usual[entry.replying.index]);
        for (RequestFlow flow : graph.flows) {
            int i = flow.index;
            double held = interlock.hidden(flow.client, entry.replied);
            double count = secondsLeft[i] / Math.max(mean, residualLife);
            putIn[i] += (1 - held) * count / (entry.rate * mean);
            takenOut[i] += Math.max(0, interlock.hidden(flow.client, entry.replying) - held);
            if (flow.server == entry.actor) {
                overtaking[i] += count;
                overtaken[i] += secondsLeft[i];
            }
        }
        running[entry.replied.index] = putIn;
        usual[entry.replied.index] = takenOut;
    }

    private double[] copyOf(double[] row) {
        return Arrays.copyOf(row, graph.flows.size());
    }
}
