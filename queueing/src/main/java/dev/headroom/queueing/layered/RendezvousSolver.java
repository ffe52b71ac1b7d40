package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Intensity;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.Algorithm;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Solves layered models as stochastic rendezvous networks (Woodside, Neilson, Petriu and Majumdar 1995).
 *
 * <p>The paper's tasks have one thread and its processors one core. Here {@link ThreadInterlock} and {@link QueueLengthDistribution} carry its
 * arrival-instant reasoning over to many of each, and to pools and locks. {@link LayeredWaits} chooses between the
 * paper's waits and refined ones. docs/accuracy.md gives the errors.
 */
public final class RendezvousSolver implements Algorithm {
    private static final int MOST_CLIENTS = 1000;
    private static final int FEW_STEPS = 100;

    private final LayeredWaits waits;

    /** The method as published. */
    public RendezvousSolver() {
        this(LayeredWaits.PUBLISHED);
    }

    public RendezvousSolver(LayeredWaits waits) {
        this.waits = waits;
    }

    /**
     * Everything that can fill, in the order in which it does, as a multiple of the given throughputs.
     *
     * @param throughputs by workload, in the model's order
     */
    public List<Capacity.Limit> limits(Model model, double[] throughputs) {
        List<String> names = List.copyOf(model.workloads().keySet());
        return TaskLimits.limits(
                model.mapWorkloads((name, workload) ->
                        workload.withIntensity(new Intensity.Open(throughputs[names.indexOf(name)]))),
                waits);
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

    @Override
    public Performance solve(Model model) {
        return solve(model, RendezvousIteration.MOST_STEPS);
    }

    /** The solution, if it is soon clear that the open load is carried. */
    public Optional<Performance> ifAtEase(Model model) {
        return Optional.of(solve(model, FEW_STEPS)).filter(Performance::converged);
    }

    /**
     * Solves a model whose overload has been held back. The workloads that are admitted at less than they offer keep their
     * bottleneck full, and the threads above it.
     */
    public Performance heldBack(Model offered, Model admitted) {
        Predicate<String> stuck = name -> !offered.workload(name)
                .intensity()
                .equals(admitted.workload(name).intensity());
        if (offered.workloads().keySet().stream().noneMatch(stuck)) {
            return solve(admitted, RendezvousIteration.MOST_STEPS);
        }
        RequestGraph graph = new RequestGraph(admitted, waits);
        RendezvousIteration iteration = new RendezvousIteration(graph, stuck);
        boolean settled = iteration.settle(2, iteration.crowd(1), 1e-5, RendezvousIteration.MOST_STEPS);
        iteration.letInAtMost(1);
        return LayeredResults.of(admitted, graph).withConverged(settled);
    }

    private Performance solve(Model model, int mostSteps) {
        RequestGraph graph = new RequestGraph(model, waits);
        RendezvousIteration iteration = new RendezvousIteration(graph, name -> true);
        boolean settled = iteration.settle(1, 10 * iteration.crowd(1), 1e-8, mostSteps);
        return LayeredResults.of(model, graph).withConverged(settled && iteration.load() == 1);
    }
}
