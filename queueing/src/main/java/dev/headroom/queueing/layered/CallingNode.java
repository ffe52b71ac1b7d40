package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** An actor, or one of its entries, as it makes requests: either while its own caller waits, or in the phases after the reply. */
final class CallingNode {
    final RequestGraphNode actor;
    final boolean late;
    int index;

    /** False where there are no such phases, or they use nothing. */
    boolean makesRequests;

    /** The entries whose phases these are. */
    final List<LayeredEntry> entries = new ArrayList<>();

    /** How many fewer of its actor's threads a call to it finds at work than there are on average. */
    double missing;

    /** The share of the threads' load that goes with its own thread, where nothing queues. */
    double threadShare;

    CallingNode(RequestGraphNode actor, boolean late) {
        this.actor = actor;
        this.late = late;
    }

    /** The mean of a value over the calls that wait for this client. After the reply none does, and it is 0. */
    double meanOverCalls(ToDoubleFunction<RequestArc> value) {
        double rate = Double.MIN_NORMAL;
        double sum = 0;
        for (LayeredEntry entry : late ? List.<LayeredEntry>of() : entries) {
            for (RequestArc call : entry.calls) {
                rate += call.rate;
                sum += call.rate * value.applyAsDouble(call);
            }
        }
        return sum / rate;
    }
}
