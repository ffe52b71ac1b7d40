package dev.headroom.queueing;

import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Capacity.Limit;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.whatif.VaryingLoad;
import dev.headroom.queueing.whatif.WhatIfs;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The capacity of a model with effects. Its demands grow with its load, so no law gives the limit: the load is
 * searched for the highest throughput that overloads nothing.
 */
final class Peak {
    private static final int MOST_DOUBLINGS = 40;
    private static final int NARROWINGS = 24;

    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;
    /** Doubling the load for less gain than this means that throughput has levelled off. */
    private static final double LEVEL = 1e-3;

    private final Model model;
    private final Map<Double, Double> throughputs = new HashMap<>();

    private Peak(Model model) {
        this.model = model;
    }

    /** A load that varies has the capacity of its tightest period. */
    static Capacity of(Model model, Performance means) {
        if (!model.effects(Effect.Profile.class).isEmpty()) {
            return VaryingLoad.periods(model).stream()
                    .map(period -> Solver.capacity(period.model()))
                    .min(Comparator.comparingDouble(Capacity::loadFactor))
                    .orElseThrow();
        }
        if (!WhatIfs.any(model.without(Effect.Goal.class)) || means.throughput() == 0) {
            return Capacities.of(model, means.workloads());
        }
        return new Peak(model).search(means);
    }

    private Capacity search(Performance means) {
        double load = 1;
        int doublings = 0;
        while (doublings < MOST_DOUBLINGS && (throughput(load) == 0 || throughput(load / 2) > throughput(load))) {
            load /= 2;
            doublings++;
        }
        while (throughput(2 * load) > (1 + LEVEL) * throughput(load)) {
            load *= 2;
            if (++doublings >= MOST_DOUBLINGS) {
                return new Capacity(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, List.of());
            }
        }
        boolean falls = throughput(2 * load) < throughput(load);
        double found = falls ? narrow(load / 2, 2 * load) : 2 * load;
        double best = throughput(1) >= throughput(found) ? 1 : found;
        double further = throughput(2 * best);
        boolean peaked = !model.open() && further > 0 && further < (1 - 10 * LEVEL) * throughput(best);
        double factor = means.saturated() || (peaked && best < 1)
                ? Math.min(1, best)
                : Math.max(1, throughput(best) / means.throughput());
        return new Capacity(throughput(best), factor, limits(best, factor), peaked ? best : null);
    }

    private double narrow(double from, double to) {
        double low = from;
        double high = to;
        double left = high - GOLDEN * (high - low);
        double right = low + GOLDEN * (high - low);
        for (int i = 0; i < NARROWINGS; i++) {
            if (throughput(left) >= throughput(right)) {
                high = right;
                right = left;
                left = high - GOLDEN * (high - low);
            } else {
                low = left;
                left = right;
                right = low + GOLDEN * (high - low);
            }
        }
        return low;
    }

    private double throughput(double load) {
        return throughputs.computeIfAbsent(load, factor -> {
            Performance means = Solver.means(model.atLoad(factor));
            return means.saturated() ? 0 : means.throughput();
        });
    }

    /** Those of the plain model that the effects settle on at a load, scaled so that the first is the given factor. */
    private List<Limit> limits(double load, double factor) {
        Deque<Model> solved = new ArrayDeque<>();
        WhatIfs.solve(model.atLoad(load), plain -> {
            solved.add(plain);
            return Analysis.QUICK.eachOf(WhatIfs.solutions(model)).solve(plain);
        });
        List<Limit> limits = Solver.capacity(solved.getLast()).limits();
        return limits.stream()
                .map(limit -> new Limit(
                        limit.resource(),
                        factor * limit.loadFactor() / limits.get(0).loadFactor(),
                        limit.waitsOn()))
                .toList();
    }
}
