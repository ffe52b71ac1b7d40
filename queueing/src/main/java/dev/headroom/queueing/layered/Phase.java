package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.List;

/** One phase of an operation: turns on processors, calls, and plain delay. */
final class Phase {
    final List<Arc> arcs = new ArrayList<>();
    final double delay;
    private final boolean geometric;

    /** Whether its first arc is a slice on the processor, taken once at the start and once after each call. */
    private final boolean sliced;

    Phase(double delay, boolean geometric, boolean sliced) {
        this.delay = delay;
        this.geometric = geometric;
        this.sliced = sliced;
    }

    /** Its duration at the present waits: the paper's equations 1 and 10 to 12. */
    Span time() {
        Span slice = sliced ? arcs.get(0).time() : Span.ZERO;
        double mean = 0;
        double variance = 0;
        for (int i = sliced ? 1 : 0; i < arcs.size(); i++) {
            Arc arc = arcs.get(i);
            Span each = arc.time().plus(slice);
            double fraction = arc.count() % 1;
            mean += arc.count() * each.mean();
            variance += geometric
                    ? arc.count() * each.square()
                    : arc.count() * each.variance() + fraction * (1 - fraction) * each.mean() * each.mean();
        }
        Span whole = new Span(mean, variance + (geometric ? mean * mean : 0))
                .plus(slice)
                .plus(Span.exponential(delay));
        findRepeats(whole.mean());
        return whole;
    }

    private void findRepeats(double duration) {
        for (Arc arc : arcs) {
            if (arc.callee != null) {
                double calls = 0;
                double blocked = 0;
                for (Arc other : arcs) {
                    if (other.flow.server == arc.flow.server) {
                        calls += other.count();
                        blocked += other.count() * (other.service.mean() + other.flow.waitFor(0));
                    }
                }
                arc.repeatChance = geometric ? calls / (1 + calls) : Math.max(0, 1 - 1 / calls);
                arc.repeatGap = Math.max(0, duration - blocked) / (1 + calls);
            }
        }
    }
}
