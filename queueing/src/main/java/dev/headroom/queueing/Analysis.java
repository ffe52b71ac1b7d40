package dev.headroom.queueing;

import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.layered.Rendezvous;
import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.paths.Contention;
import dev.headroom.queueing.paths.SharedPaths;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;

/** The most accurate way to solve a model that needs neither simulation nor a state space. */
final class Analysis {
    private Analysis() {}

    static Performance solve(Model model) {
        if (SharedPaths.needed(model)) {
            return new SharedPaths(model, Contention.REFINED).solve(Analysis::solve);
        }
        return model.tasks().isEmpty() ? Overload.solve(model, Analysis::stable) : layered(model);
    }

    /** Finding the limits of threads costs as much as solving, so they are sought only once an overload shows. */
    private static Performance layered(Model model) {
        Performance solved = new Rendezvous().solve(model);
        boolean carried = model.workloads().entrySet().stream()
                .allMatch(workload -> !(workload.getValue().intensity() instanceof Intensity.Open open)
                        || solved.workload(workload.getKey()).throughput() == open.arrivalRate());
        return carried && solved.converged() ? solved : Overload.solve(model, new Rendezvous()::solve);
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
