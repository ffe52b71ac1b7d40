package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.Algorithm;
import java.util.List;
import java.util.Optional;

/**
 * Solves layered models as stochastic rendezvous networks (Woodside, Neilson, Petriu and Majumdar 1995).
 *
 * <p>The paper's tasks have one thread and its processors one core. Here {@link Interlock} and {@link Crowd} carry its
 * arrival-instant reasoning over to many of each, and to pools and locks. docs/accuracy.md gives the errors.
 */
public final class Rendezvous implements Algorithm {
    private static final int MOST_CLIENTS = 1000;

    /**
     * Everything that can fill, in the order in which it does, as a multiple of the given throughputs.
     *
     * @param throughputs by workload, in the model's order
     */
    public static List<Capacity.Limit> limits(Model model, double[] throughputs) {
        List<String> names = List.copyOf(model.workloads().keySet());
        return Saturation.limits(model.mapWorkloads(
                (name, workload) -> workload.withIntensity(new Intensity.Open(throughputs[names.indexOf(name)]))));
    }

    @Override
    public Optional<String> refusal(Model model) {
        return model.workloads().size() + model.tasks().size() > MOST_CLIENTS
                ? Optional.of("it has more than " + MOST_CLIENTS + " workloads and tasks")
                : Optional.empty();
    }

    @Override
    public double cost(Model model) {
        double clients = model.workloads().size() + model.tasks().size();
        return 3000 * clients * clients * (1 + model.resources().size());
    }

    /** Under an overload, the open workloads come out with less throughput than they offer. */
    @Override
    public Performance solve(Model model) {
        RequestGraph graph = new RequestGraph(model);
        Iteration iteration = new Iteration(graph);
        boolean settled = iteration.settle(1, 10 * iteration.crowd(1), 1e-8);
        return Breakdown.of(model, graph, iteration.load()).withConverged(settled);
    }
}
