package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.model.Effect;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.Algorithm;
import dev.headroom.queueing.whatif.EffectSolver;
import java.util.List;

/**
 * Chooses a method from the model's shape and size, never from a clock, so that a model always gets the same one.
 *
 * <p>Separable models are solved analytically, and so are open ones and those fitted to measurements, which must give
 * what a live projection shows. Any other gets global balance or simulation if that fits the budget.
 */
final class MethodChooser {
    /** In the nanoseconds of {@link Algorithm#cost}. */
    private static final double BUDGET = 1e9;

    private MethodChooser() {}

    static Performance solve(Model model) {
        boolean fitted =
                model.calibrated() || model.resources().values().stream().anyMatch(r -> r.background() > 0);
        if (fitted || model.open()) {
            return Solver.means(model);
        }
        if (EffectSolver.any(model)) {
            // A goal puts long requests above short ones, where the analysis is weakest, and takes few solutions.
            boolean oneGoal =
                    model.effects(Effect.Goal.class).size() == 1 && !EffectSolver.any(model.without(Effect.Goal.class));
            return oneGoal ? EffectSolver.solve(model, MethodChooser::solve) : Solver.means(model);
        }
        boolean separable = model.tasks().isEmpty()
                && model.resources().values().stream().allMatch(r -> r.attachment() == null)
                && new Decomposition(model).separable();
        if (separable) {
            return AnalyticSolver.STANDARD.solve(model);
        }
        for (Method method : List.of(Method.GLOBAL_BALANCE, Method.SIMULATION)) {
            Algorithm algorithm = Algorithms.of(method);
            if (algorithm.refusal(model).isEmpty() && algorithm.cost(model) <= BUDGET) {
                Performance solved = OverloadSolver.solve(model, algorithm::solve);
                if (solved.converged()) {
                    return solved;
                }
            }
        }
        return AnalyticSolver.STANDARD.solve(model);
    }
}
