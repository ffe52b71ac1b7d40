package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;

/** The most accurate way to solve a model that needs neither simulation nor a state space. */
final class Analysis {
    private Analysis() {}

    static Performance solve(Model model) {
        return Overload.solve(model, Analysis::stable);
    }

    /** Solves a model that its open workloads do not overload. */
    static Performance stable(Model model) {
        return model.open() ? decomposed(model) : shadowed(model);
    }

    static Performance shadowed(Model model) {
        ShadowServers shadows = new ShadowServers(model);
        return shadows.needed()
                ? shadows.solve(simpler -> Overload.solve(simpler, Analysis::decomposed))
                        .withMethod(Method.SHADOW_SERVER)
                : decomposed(model);
    }

    private static Performance decomposed(Model model) {
        Decomposition decomposition = new Decomposition(model);
        return decomposition.solve(decomposition.quickCore());
    }
}
