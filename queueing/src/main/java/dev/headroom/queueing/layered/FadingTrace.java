package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Intensity;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Follows something that each visit to one server leaves behind, and that fades exponentially, along the paths that
 * requests take. The result is how much of it is left when the same request makes each of its later visits anywhere.
 *
 * <p>A user carries it through its think time. A request that waits for a thread has, while it holds it, the trace of the
 * one before it. Every part of a path changes the mean linearly, so the parts are composed from the bottom
 * up, and the means are then passed from the top down.
 */
final class FadingTrace {
    private final RequestGraph graph;
    private final ThreadHandover handover;
    private final RequestGraphNode server;
    private final double rate;
    private final ToDoubleFunction<RequestArc> left;

    /** By actor, the share of the server's visits that are made from beneath it. */
    private final double[] beneath;

    /** By arc, from the arrival to the reply. */
    private final LinearStep[] visits;

    // By entry: its first phase and all its phases, and what its requests bring and take over, times their rate.
    private final LinearStep[] untilReply;
    private final LinearStep[] untilEnd;
    private final double[] brought;
    private final double[] takenOver;

    /** By flow, the trace on arrival. */
    private final double[] found;

    private FadingTrace(
            RequestGraph graph,
            ThreadHandover handover,
            RequestGraphNode server,
            double rate,
            ToDoubleFunction<RequestArc> left) {
        this.graph = graph;
        this.handover = handover;
        this.server = server;
        this.rate = rate;
        this.left = left;
        beneath = handover.sharesOfRequestsTo(server);
        visits = new LinearStep[graph.arcs];
        untilReply = new LinearStep[graph.operations.size()];
        untilEnd = new LinearStep[graph.operations.size()];
        brought = new double[graph.operations.size()];
        takenOver = new double[graph.operations.size()];
        found = new double[graph.flows.size()];
    }

    /**
     * The mean trace that the requests of each flow have on arrival, by the flow's index.
     *
     * @param rate how fast it fades, per second
     * @param left what a visit leaves at its reply, in place of what the last visit to the same thread or core left
     */
    static double[] onArrival(
            RequestGraph graph,
            ThreadHandover handover,
            RequestGraphNode server,
            double rate,
            ToDoubleFunction<RequestArc> left) {
        FadingTrace trace = new FadingTrace(graph, handover, server, rate, left);
        trace.compose();
        trace.passDown();
        return trace.found;
    }

    private void compose() {
        for (int i = graph.operations.size() - 1; i >= 0; i--) {
            List<EntryPhase> phases = graph.operations.get(i).phases;
            untilReply[i] = across(phases.get(0));
            untilEnd[i] = untilReply[i];
            for (int later = 1; later < phases.size(); later++) {
                untilEnd[i] = untilEnd[i].then(across(phases.get(later)));
            }
        }
    }

    private void passDown() {
        for (RequestGraph.Source source : graph.sources) {
            if (source.intensity() instanceof Intensity.Closed closed) {
                takenOver[source.request().index] = source.request().rate / (1 + rate * closed.thinkTime());
            }
        }
        for (RequestGraphNode actor : graph.actors) {
            double released = actor == server ? 0 : onRelease(actor);
            for (LayeredEntry entry : actor.operations) {
                double value =
                        entry.rate > 0 ? (brought[entry.index] + takenOver[entry.index] * released) / entry.rate : 0;
                for (EntryPhase phase : entry.phases) {
                    value = walk(phase, value);
                }
            }
        }
    }

    /** The trace of the visits made with a thread, as it is released. That depends on its last value, so this solves for it. */
    private double onRelease(RequestGraphNode actor) {
        double fresh = 0;
        double notRecycled = 0;
        for (LayeredEntry entry : actor.operations) {
            LinearStep whole = untilEnd[entry.index];
            fresh += whole.added() * entry.rate;
            notRecycled += entry.rate - whole.kept() * takenOver[entry.index];
        }
        return notRecycled > 0 ? fresh / notRecycled : 0;
    }

    private LinearStep across(EntryPhase phase) {
        for (RequestArc arc : phase.arcs) {
            visits[arc.index] = composeVisit(arc);
        }
        LinearStep calls =
                phase.geometric ? geometricCalls(phase) : round(phase).repeated(phase.rounds());
        return slice(phase).then(LinearStep.fading(rate, phase.delay)).then(calls);
    }

    /** Notes the trace at each arrival in a phase, and returns it at the end. */
    private double walk(EntryPhase phase, double start) {
        LinearStep slice = slice(phase);
        double opened = slice.apply(start) / (1 + rate * phase.delay);
        double rounds = phase.rounds();
        double value = opened;
        if (phase.geometric) {
            value = geometricCalls(phase).apply(opened);
        } else if (rounds > 1) {
            value = round(phase).meanBefore(rounds, opened);
        }
        double beforeSlices = start;
        for (int i = phase.firstStop(); i < phase.arcs.size(); i++) {
            RequestArc arc = phase.arcs.get(i);
            arrive(arc, value);
            double after = visits[arc.index].apply(value);
            beforeSlices += arc.count() * after;
            value += phase.geometric ? 0 : arc.count() / rounds * (slice.apply(after) - value);
        }
        if (phase.sliced) {
            arrive(phase.arcs.get(0), beforeSlices / phase.arcs.get(0).count());
        }
        return phase.geometric || rounds == 1
                ? value
                : round(phase).repeated(rounds).apply(opened);
    }

    private void arrive(RequestArc arc, double value) {
        found[arc.flow.index] += arc.rate / arc.flow.rate * value;
        if (arc.callee != null) {
            brought[arc.callee.index] += arc.rate * keptOnEntry(arc) * value;
            takenOver[arc.callee.index] += arc.rate * handover.takenOver(arc.flow, rate);
        }
    }

    private LinearStep slice(EntryPhase phase) {
        return phase.sliced ? visits[phase.arcs.get(0).index] : LinearStep.NOTHING;
    }

    /** From the first choice of what comes next to any such choice, the last among them. */
    private LinearStep geometricCalls(EntryPhase phase) {
        LinearStep slice = slice(phase);
        double lost = 0;
        double added = 0;
        for (int i = phase.firstStop(); i < phase.arcs.size(); i++) {
            RequestArc arc = phase.arcs.get(i);
            LinearStep call = visits[arc.index].then(slice);
            lost += arc.count() * (1 - call.kept());
            added += arc.count() * call.added();
        }
        return new LinearStep(1 / (1 + lost), added / (1 + lost));
    }

    /** Counted visits are spread evenly over rounds, so each is made in a round with some chance. */
    private LinearStep round(EntryPhase phase) {
        LinearStep slice = slice(phase);
        double rounds = phase.rounds();
        double kept = 1;
        double added = 0;
        for (int i = phase.firstStop(); i < phase.arcs.size(); i++) {
            RequestArc arc = phase.arcs.get(i);
            LinearStep stop = visits[arc.index].then(slice).withChance(arc.count() / rounds);
            kept *= stop.kept();
            added = stop.apply(added);
        }
        return new LinearStep(kept, added);
    }

    private LinearStep composeVisit(RequestArc arc) {
        LinearStep inside = arc.callee == null ? LinearStep.NOTHING : untilReply[arc.callee.index];
        double entered = arc.callee == null ? 1 / (1 + rate * Math.max(0, arc.own())) : keptOnEntry(arc);
        boolean there = arc.flow.server == server;
        double unreplaced = there ? 1 - 1 / server.size : 1;
        return new LinearStep(
                unreplaced * inside.kept() * entered,
                unreplaced * inside.added() + (there ? left.applyAsDouble(arc) : 0));
    }

    /** A request's own trace fades while it waits for a thread, and the visits of those ahead of it replace it. */
    private double keptOnEntry(RequestArc call) {
        double chance = call.flow.waitChance;
        double unreplaced = Math.max(0, 1 - beneath[call.flow.server.index]);
        double afterWait = chance > 0 ? unreplaced * chance / (chance + rate * Math.max(0, call.flow.waitFor(0))) : 0;
        return (1 - chance + chance * afterWait) / (1 + rate * call.demand.serviceTime());
    }
}
