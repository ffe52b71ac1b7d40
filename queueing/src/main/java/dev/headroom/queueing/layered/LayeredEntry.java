package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.List;

/** An entry of a task, a section that holds a pool or lock, or the request of a workload. */
final class LayeredEntry {
    final RequestGraphNode actor;
    final List<EntryPhase> phases = new ArrayList<>();
    int index;

    /** Its share of its actor's requests where nothing waits. */
    double share;

    /** Invocations per second. */
    double rate;

    /** The duration of the first phase, and of all the others. */
    MeanAndVariance reply = MeanAndVariance.ZERO;

    MeanAndVariance rest = MeanAndVariance.ZERO;

    LayeredEntry(RequestGraphNode actor) {
        this.actor = actor;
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
