package dev.headroom.queueing;

import dev.headroom.queueing.balance.GlobalBalance;
import dev.headroom.queueing.decomposition.Decomposition;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.layered.LayeredWaits;
import dev.headroom.queueing.layered.RendezvousSolver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.mva.SeparableSolvers;
import dev.headroom.queueing.paths.PathContention;
import dev.headroom.queueing.paths.SharedPaths;
import dev.headroom.queueing.published.PublishedAlgorithms;
import dev.headroom.queueing.published.ShadowServers;
import dev.headroom.queueing.simulation.Simulation;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.transform.Algorithm;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The algorithm behind each named method. */
final class Algorithms {
    /** A method that would take longer than this, in the nanoseconds of {@link Algorithm#cost}, is refused. */
    private static final double PATIENCE = 2e10;

    private Algorithms() {}

    static Algorithm of(Method method) {
        return switch (method) {
            case EXACT_MVA -> new Separable(SeparableSolvers.EXACT);
            case SCHWEITZER -> new Separable(SeparableSolvers.SCHWEITZER);
            case LINEARIZER -> new Separable(SeparableSolvers.LINEARIZER);
            case SHADOW_SERVER ->
                new Published(
                        method,
                        model -> Optional.of(AnalyticSolver.STANDARD.shadowed(model, new ShadowServers(model))));
            case FCFS_MVA -> new Published(method, PublishedAlgorithms::fcfsMva);
            case AGGREGATE_SERVER -> new Published(method, PublishedAlgorithms::aggregateServers);
            case FLOW_EQUIVALENT -> new Published(method, PublishedAlgorithms::flowEquivalent);
            case RENDEZVOUS -> new RendezvousSolver();
            case GLOBAL_BALANCE -> new GlobalBalance();
            case SIMULATION -> Simulation.STANDARD;
            case AUTO -> throw new IllegalArgumentException("auto is a choice among methods");
        };
    }

    /** Throws {@link BadInputException}, naming a method that fits, if this one does not. */
    static Performance solve(Model model, Method method) {
        Optional<String> refusal = refusal(model, method);
        if (refusal.isPresent()) {
            String fits = Stream.of(
                            Method.EXACT_MVA,
                            Method.LINEARIZER,
                            Method.SCHWEITZER,
                            Method.FLOW_EQUIVALENT,
                            Method.RENDEZVOUS,
                            Method.SIMULATION)
                    .filter(other -> refusal(model, other).isEmpty())
                    .findFirst()
                    .map(other -> other.label() + " or ")
                    .orElse("");
            throw new BadInputException(
                    method.label() + " cannot solve this model: " + refusal.get() + ". Use " + fits + "auto.");
        }
        Function<Model, Performance> solver =
                given -> method == Method.RENDEZVOUS && !given.tasks().isEmpty()
                        ? AnalyticSolver.layered(given, LayeredWaits.PUBLISHED)
                        : OverloadSolver.solve(given, of(method)::solve);
        return SharedPaths.needed(model) && method != Method.SIMULATION
                ? new SharedPaths(model, PathContention.PUBLISHED).solve(solver)
                : solver.apply(model);
    }

    private static Optional<String> refusal(Model model, Method method) {
        Algorithm algorithm = of(method);
        return algorithm
                .refusal(model)
                .or(() -> algorithm.cost(model) > PATIENCE ? Optional.of("it is too large") : Optional.empty());
    }

    private static Optional<String> withoutTasks(Model model) {
        return model.tasks().isEmpty() ? Optional.empty() : Optional.of("it has tasks");
    }

    /** A core alone, which takes every queue to be shared equally. */
    private record Separable(SeparableSolvers core) implements Algorithm {
        @Override
        public Optional<String> refusal(Model model) {
            boolean holds = model.workloads().values().stream()
                    .anyMatch(w -> !w.work().holding().isEmpty());
            return holds ? Optional.of("it has pools or locks") : withoutTasks(model);
        }

        @Override
        public double cost(Model model) {
            return new Decomposition(shared(model)).cost(core);
        }

        @Override
        public Performance solve(Model model) {
            Decomposition shared = new Decomposition(shared(model));
            Performance solved = shared.solve(core);
            return shared.steps().equals(new Decomposition(model).steps())
                    ? solved
                    : solved.after("scheduling ignored", true);
        }

        private static Model shared(Model model) {
            Map<String, Resource> resources = new LinkedHashMap<>(model.resources());
            resources.replaceAll((name, resource) -> resource.withScheduling(Resource.Scheduling.PROCESSOR_SHARING));
            return new Model(resources, model.workloads(), model.tasks());
        }
    }

    /** A published algorithm, and the general decomposition for the models that it was not written for. */
    private record Published(Method method, Function<Model, Optional<Performance>> published) implements Algorithm {
        @Override
        public Optional<String> refusal(Model model) {
            return withoutTasks(model);
        }

        @Override
        public double cost(Model model) {
            Decomposition decomposition = new Decomposition(model);
            return decomposition.cost(decomposition.core(AnalyticSolver.STANDARD.budget()));
        }

        @Override
        public Performance solve(Model model) {
            return published
                    .apply(model)
                    .orElseGet(() ->
                            AnalyticSolver.STANDARD.stable(model).after("extended beyond the published case", true))
                    .withMethod(method);
        }
    }
}
