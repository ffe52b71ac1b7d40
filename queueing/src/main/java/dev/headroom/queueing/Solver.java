package dev.headroom.queueing;

import dev.headroom.queueing.distribution.TimeDistribution;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.file.ModelFile;
import dev.headroom.queueing.layered.LayeredWaits;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.percentile.ResponseTimeDistribution;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.queueing.whatif.EffectSolver;
import dev.headroom.queueing.whatif.HybridSimulation;
import java.util.LinkedHashMap;
import java.util.Map;

/** Solves models. Every method is deterministic and safe to call from several threads. */
public final class Solver {
    private static final int MOST_COSTLY_SOLUTIONS = 12;

    private Solver() {}

    /** The most accurate answer that can be had quickly. It may simulate, for up to about a second. */
    public static Solution solve(Model model) {
        return solve(model, Method.AUTO);
    }

    /** Throws {@link BadInputException} if the model is not valid, or is beyond the method. */
    public static Solution solve(Model model, Method method) {
        ModelFile.check(model);
        Performance means = means(model, method);
        Capacity capacity = method == Method.RENDEZVOUS && !EffectSolver.any(model)
                ? new CapacityLimits(model, LayeredWaits.PUBLISHED).capacity(means.workloads())
                : capacity(model, means);
        return complete(model, means, capacity);
    }

    private static Performance means(Model model, Method method) {
        boolean costly = method == Method.SIMULATION || method == Method.GLOBAL_BALANCE;
        if (EffectSolver.any(model)) {
            boolean paced = !model.effects(Effect.Window.class).isEmpty();
            if (costly && (paced || EffectSolver.solutions(model) > MOST_COSTLY_SOLUTIONS)) {
                throw new BadInputException(
                        method.label() + " cannot solve this model: its what-ifs take too many solutions. Use auto.");
            }
            return method == Method.AUTO
                    ? MethodChooser.solve(model)
                    : EffectSolver.solve(model, plain -> Algorithms.solve(plain, method));
        }
        if (method != Method.AUTO) {
            return Algorithms.solve(model, method);
        }
        return HybridSimulation.applies(model)
                ? HybridSimulation.solve(model, Solver::means, Algorithms.of(Method.SIMULATION))
                : MethodChooser.solve(model);
    }

    /**
     * Like {@link #solve(Model)}, and the same for open models and those with background or calibration, but it never
     * simulates. The model must be valid.
     */
    public static Solution analytically(Model model) {
        Performance means = means(model);
        return complete(model, means, capacity(model, means));
    }

    /** The means of {@link #analytically} alone, for callers that solve many times. */
    public static Performance means(Model model) {
        return AnalyticSolver.QUICK.solve(model);
    }

    /** The capacity of {@link #analytically} alone. */
    public static Capacity capacity(Model model) {
        return model.open() && !EffectSolver.any(model)
                ? new CapacityLimits(model).capacity(Map.of())
                : capacity(model, means(model));
    }

    /** The capacity at the mix of the arrival rates, and of the closed workloads' throughputs in the given means. */
    public static Capacity capacity(Model model, Performance means) {
        return EffectSolver.any(model)
                ? CapacityWithEffects.of(model, means)
                : new CapacityLimits(model).capacity(means.workloads());
    }

    /** Seconds within which a {@code fraction} of a workload's requests finish. */
    public static double percentile(Model model, Performance means, String workload, double fraction) {
        return ResponseTimeDistribution.of(model, means, workload).percentile(fraction);
    }

    private static Solution complete(Model model, Performance means, Capacity capacity) {
        Map<String, Percentiles> percentiles = new LinkedHashMap<>();
        means.workloads().forEach((name, result) -> {
            WorkloadResult.Sampled sampled = result.sampled();
            if (sampled != null) {
                percentiles.put(name, sampled.percentiles());
            } else {
                TimeDistribution time = ResponseTimeDistribution.of(model, means, name);
                double p95 = time.percentile(0.95);
                // Where many requests take the very same time, rounding could put the two out of order.
                percentiles.put(name, new Percentiles(p95, Math.max(p95, time.percentile(0.99))));
            }
        });
        return new Solution(means, percentiles, capacity);
    }
}
