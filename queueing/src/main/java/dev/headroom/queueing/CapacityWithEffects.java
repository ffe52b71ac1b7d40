package dev.headroom.queueing;

import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Capacity.Limit;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.whatif.EffectSolver;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The capacity of a model with effects. Its demands grow with its load, so no law gives the limit: the load is
 * searched for the highest throughput at today's mix that overloads nothing.
 */
final class CapacityWithEffects {
    private static final int MOST_DOUBLINGS = 40;
    private static final int NARROWINGS = 16;

    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;
    /** Doubling the load for less gain than this means that throughput has levelled off. */
    private static final double LEVEL = 1e-3;

    private final Model model;
    /** By workload: today's throughput, or what it would be if nothing were overloaded. */
    private final double[] offered;

    private final Map<Double, Double> gains = new HashMap<>();

    private CapacityWithEffects(Model model, Performance means) {
        this.model = model;
        this.offered = model.workloads().entrySet().stream()
                .mapToDouble(named -> named.getValue().intensity() instanceof Intensity.Open open
                                && named.getValue().effect(Effect.Window.class).isEmpty()
                        ? open.arrivalRate()
                        : means.workload(named.getKey()).throughput())
                .toArray();
    }

    /** A load that varies has the capacity of its tightest period. */
    static Capacity of(Model model, Performance means) {
        if (!model.effects(Effect.Profile.class).isEmpty()) {
            return EffectSolver.periods(model).stream()
                    .map(Solver::capacity)
                    .min(Comparator.comparingDouble(Capacity::loadFactor))
                    .orElseThrow();
        }
        if (!EffectSolver.any(model.without(Effect.Goal.class)) || means.throughput() == 0) {
            return new CapacityLimits(model).capacity(means.workloads());
        }
        CapacityWithEffects peak = new CapacityWithEffects(model, means);
        return means.converged() ? peak.search() : Solver.capacity(peak.plain(1));
    }

    private Capacity search() {
        double load = 1;
        int doublings = 0;
        while (doublings < MOST_DOUBLINGS && (gain(load) == 0 || gain(load / 2) > gain(load))) {
            load /= 2;
            doublings++;
        }
        while (gain(2 * load) > (1 + LEVEL) * gain(load)) {
            load *= 2;
            if (++doublings >= MOST_DOUBLINGS) {
                return new Capacity(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, List.of());
            }
        }
        boolean falls = gain(2 * load) < gain(load);
        double found = falls ? narrow(load / 2, 2 * load) : 2 * load;
        double best = gain(1) >= gain(found) ? 1 : found;
        double further = gain(2 * best);
        boolean peaked = !model.open() && further > 0 && further < (1 - 10 * LEVEL) * gain(best);
        double factor = peaked && best < 1 ? best : gain(best);
        return new Capacity(
                gain(best) * Arrays.stream(offered).sum(), factor, limits(best, factor), peaked ? best : null);
    }

    private double narrow(double from, double to) {
        double low = from;
        double high = to;
        double left = high - GOLDEN * (high - low);
        double right = low + GOLDEN * (high - low);
        for (int i = 0; i < NARROWINGS; i++) {
            if (gain(left) >= gain(right)) {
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

    /** The multiple of today's throughput that every workload reaches at a load; 0 under overload. */
    private double gain(double load) {
        return gains.computeIfAbsent(load, factor -> {
            Performance means = Solver.means(model.atLoad(factor));
            double[] reached = means.throughputs();
            return means.saturated()
                    ? 0
                    : IntStream.range(0, offered.length)
                            .filter(c -> offered[c] > 0)
                            .mapToDouble(c -> reached[c] / offered[c])
                            .min()
                            .orElse(0);
        });
    }

    /** The model without effects that they settle on at a load. */
    private Model plain(double load) {
        Deque<Model> solved = new ArrayDeque<>();
        EffectSolver.solve(model.atLoad(load), plain -> {
            solved.add(plain);
            return AnalyticSolver.QUICK.eachOf(EffectSolver.solutions(model)).solve(plain);
        });
        return solved.getLast();
    }

    /** Those at a load, scaled so that the first is the given factor. */
    private List<Limit> limits(double load, double factor) {
        List<Limit> limits = Solver.capacity(plain(load)).limits();
        return limits.stream()
                .map(limit -> new Limit(
                        limit.resource(),
                        factor * limit.loadFactor() / limits.get(0).loadFactor(),
                        limit.waitsOn()))
                .toList();
    }
}
