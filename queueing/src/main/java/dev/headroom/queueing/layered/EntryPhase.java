package dev.headroom.queueing.layered;

import java.util.ArrayList;
import java.util.List;

/** One phase of an operation: turns on processors, calls, and plain delay. */
final class EntryPhase {
    final List<RequestArc> arcs = new ArrayList<>();
    final double delay;
    final boolean geometric;

    /** Whether its first arc is a slice on the processor, taken once at the start and once after each call. */
    final boolean sliced;

    EntryPhase(double delay, boolean geometric, boolean sliced) {
        this.delay = delay;
        this.geometric = geometric;
        this.sliced = sliced;
    }

    /** The place among its arcs of the first that is not the slice. */
    int firstStop() {
        return sliced ? 1 : 0;
    }

    /** How often it goes through its stops, if they are counted. */
    double rounds() {
        double most = 1;
        for (int i = firstStop(); i < arcs.size(); i++) {
            most = Math.max(most, arcs.get(i).count());
        }
        return Math.ceil(most);
    }

    /** Its duration at the present waits: the paper's equations 1 and 10 to 12. */
    MeanAndVariance time() {
        MeanAndVariance slice = sliced ? arcs.get(0).time() : MeanAndVariance.ZERO;
        double mean = 0;
        double variance = 0;
        for (int i = firstStop(); i < arcs.size(); i++) {
            RequestArc arc = arcs.get(i);
            MeanAndVariance each = arc.time().plus(slice);
            double fraction = arc.count() % 1;
            mean += arc.count() * each.mean();
            variance += geometric
                    ? arc.count() * each.square()
                    : arc.count() * each.variance() + fraction * (1 - fraction) * each.mean() * each.mean();
        }
        MeanAndVariance whole = new MeanAndVariance(mean, variance + (geometric ? mean * mean : 0))
                .plus(slice)
                .plus(MeanAndVariance.exponential(delay));
        findRepeats(whole.mean());
        return whole;
    }

    private void findRepeats(double duration) {
        for (RequestArc arc : arcs) {
            if (arc.callee != null) {
                double calls = 0;
                double blocked = 0;
                for (RequestArc other : arcs) {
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
