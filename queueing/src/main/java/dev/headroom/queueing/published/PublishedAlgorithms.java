package dev.headroom.queueing.published;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import java.util.Optional;

/** The papers' algorithms that take a model whole. Each gives nothing for a model that it was not written for. */
public final class PublishedAlgorithms {
    private PublishedAlgorithms() {}

    public static Optional<Performance> fcfsMva(Model model) {
        return Optional.of(model).filter(FcfsMva::fits).map(FcfsMva::solve);
    }

    public static Optional<Performance> aggregateServers(Model model) {
        return Optional.of(model).filter(AggregateServers::fits).map(AggregateServers::solve);
    }

    public static Optional<Performance> flowEquivalent(Model model) {
        return HierarchicalDecomposition.fits(model)
                ? Optional.of(HierarchicalDecomposition.solve(model))
                : Optional.of(model).filter(MemoryConstraints::fits).flatMap(MemoryConstraints::solve);
    }
}
