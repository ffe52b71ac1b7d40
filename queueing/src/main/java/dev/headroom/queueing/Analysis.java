package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.layered.Rendezvous;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.paths.Contention;
import dev.headroom.queueing.paths.SharedPaths;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.whatif.WhatIfs;

/**
 * The most accurate way to solve a model that needs neither simulation nor a state space.
 *
 * @param budget the nanoseconds, as {@link Core#cost} counts them, that may go to an exact solution
 */
record Analysis(double budget) {
    /** For a question that is asked once. */
    static final Analysis STANDARD = new Analysis(1e8);
    /** For fits and live projections, which solve many times. */
    static final Analysis QUICK = new Analysis(1e6);

    private static final int USUAL_ROUNDS = 20;

    /** For each of so many solutions that make one answer. */
    Analysis eachOf(double solutions) {
        return new Analysis(budget / solutions);
    }

    Performance solve(Model model) {
        if (WhatIfs.any(model)) {
            return WhatIfs.solve(model, eachOf(WhatIfs.solutions(model))::solve);
        }
        if (SharedPaths.needed(model)) {
            return new SharedPaths(model, Contention.REFINED).solve(eachOf(USUAL_ROUNDS)::solve);
        }
        return model.tasks().isEmpty() ? Overload.solve(model, this::stable) : layered(model);
    }

    /** Finding the limits of threads costs as much as solving, so they are sought only once an overload shows. */
    static Performance layered(Model model) {
        return Rendezvous.ifAtEase(model)
                .orElseGet(() -> Overload.solve(model, admitted -> Rendezvous.heldBack(model, admitted)));
    }

    /** Solves a model that its open workloads do not overload. */
    Performance stable(Model model) {
        return model.open() ? decomposed(model) : shadowed(model, ShadowServers.withBacklog(model));
    }

    Performance shadowed(Model model, ShadowServers shadows) {
        return shadows.needed()
                ? shadows.solve(simpler -> Overload.solve(simpler, eachOf(USUAL_ROUNDS)::decomposed))
                        .withMethod(Method.SHADOW_SERVER)
                : decomposed(model);
    }

    private Performance decomposed(Model model) {
        Decomposition decomposition = new Decomposition(model);
        return decomposition.solve(decomposition.core(budget));
    }
}
