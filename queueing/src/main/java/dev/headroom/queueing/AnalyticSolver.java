package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.decomposition.RoomyPools;
import dev.headroom.queueing.layered.LayeredWaits;
import dev.headroom.queueing.layered.RendezvousSolver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.paths.PathContention;
import dev.headroom.queueing.paths.SharedPaths;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.whatif.EffectSolver;

/**
 * The most accurate way to solve a model that needs neither simulation nor a state space.
 *
 * @param budget the nanoseconds, as {@link Core#cost} counts them, that may go to an exact solution
 */
record AnalyticSolver(double budget) {
    /** For a question that is asked once. */
    static final AnalyticSolver STANDARD = new AnalyticSolver(1e8);
    /** For fits and live projections, which solve many times. */
    static final AnalyticSolver QUICK = new AnalyticSolver(1e6);

    private static final int USUAL_ROUNDS = 20;

    /** For each of so many solutions that make one answer. */
    AnalyticSolver eachOf(double solutions) {
        return new AnalyticSolver(budget / solutions);
    }

    Performance solve(Model model) {
        if (EffectSolver.any(model)) {
            return EffectSolver.solve(model, eachOf(EffectSolver.solutions(model))::solve);
        }
        if (SharedPaths.needed(model)) {
            return new SharedPaths(model, PathContention.REFINED).solve(eachOf(USUAL_ROUNDS)::solve);
        }
        if (!model.tasks().isEmpty()) {
            return layered(model, LayeredWaits.REFINED);
        }
        Decomposition open = model.open() ? new Decomposition(model) : null;
        return open == null || open.overloaded()
                ? OverloadSolver.solve(model, this::stable)
                : open.solve(open.core(budget));
    }

    /** Finding the limits of threads costs as much as solving, so they are sought only once an overload shows. */
    static Performance layered(Model model, LayeredWaits waits) {
        RendezvousSolver solver = new RendezvousSolver(waits);
        return solver.ifAtEase(model)
                .orElseGet(() -> OverloadSolver.solve(model, waits, admitted -> solver.heldBack(model, admitted)));
    }

    /** Solves a model that its open workloads do not overload. */
    Performance stable(Model model) {
        return model.open()
                ? decomposed(model)
                : RoomyPools.solve(model, simpler -> shadowed(simpler, ShadowServers.withBacklog(simpler)));
    }

    Performance shadowed(Model model, ShadowServers shadows) {
        return shadows.needed()
                ? shadows.solve(simpler -> OverloadSolver.solve(simpler, eachOf(USUAL_ROUNDS)::decomposed))
                        .withMethod(Method.SHADOW_SERVER)
                : decomposed(model);
    }

    private Performance decomposed(Model model) {
        Decomposition decomposition = new Decomposition(model);
        return decomposition.solve(decomposition.core(budget));
    }
}
