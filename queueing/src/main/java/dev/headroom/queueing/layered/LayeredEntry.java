package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.List;

/** An entry of a task, a section that holds a pool or lock, or the request of a workload. */
final class LayeredEntry {
    final RequestGraphNode actor;
    final List<EntryPhase> phases = new ArrayList<>();
    final CallingNode replying;
    final CallingNode replied;

    /** The arcs that lead to it. */
    final List<RequestArc> calls = new ArrayList<>();

    int index;

    /** Its share of its actor's requests where nothing waits. */
    double share;

    /** Invocations per second. */
    double rate;

    /** The duration of the first phase, and of all the others. */
    MeanAndVariance reply = MeanAndVariance.ZERO;

    MeanAndVariance rest = MeanAndVariance.ZERO;

    /**
     * Adds an entry to an actor.
     *
     * @param apart whether its requests are told from those of its actor's other entries
     */
    LayeredEntry(RequestGraphNode actor, boolean apart) {
        this.actor = actor;
        if (apart || actor.clients.isEmpty()) {
            actor.clients.addAll(List.of(new CallingNode(actor, false), new CallingNode(actor, true)));
        }
        replying = actor.clients.get(actor.clients.size() - 2);
        replied = actor.clients.get(actor.clients.size() - 1);
        replying.entries.add(this);
        replied.entries.add(this);
        actor.operations.add(this);
    }

    /** Brings the durations up to date; those of its callees must be so already. */
    void time() {
        reply = phases.get(0).time();
        rest = MeanAndVariance.ZERO;
        for (int i = 1; i < phases.size(); i++) {
            rest = rest.plus(phases.get(i).time());
        }
    }

    /** Passes its rate on to its callees: the paper's traffic equations. */
    void send() {
        for (EntryPhase phase : phases) {
            for (RequestArc arc : phase.arcs) {
                arc.rate = rate * arc.count();
                if (arc.callee != null) {
                    arc.callee.rate += arc.rate;
                }
            }
        }
    }
}
