package dev.headroom.builder;

import dev.headroom.builder.evidence.ModelledWorkloads;
import dev.headroom.builder.model.ModelAssembler;
import dev.headroom.builder.policy.SaturationPrior;
import dev.headroom.builder.screening.ExclusionReason;
import dev.headroom.builder.structure.OperatingLoad;
import dev.headroom.builder.uncertainty.CapacityIntervals;
import dev.headroom.builder.uncertainty.ObservedCapacityBounds;
import dev.headroom.builder.uncertainty.UncertaintySources;
import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Model;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes what a refit learned as a baseline at each window's load. What no load changes is worked out once. */
final class BaselineWriter {
    private final LearnedBaseline learned;
    private final UncertaintySources unknowns;
    private final ModelAssembler models;
    private final Map<String, Map<String, Estimate>> demands;

    BaselineWriter(LearnedBaseline learned, SaturationPrior prior) {
        this.learned = learned;
        unknowns = new UncertaintySources(learned.fit(), learned.bounds(), prior);
        models = new ModelAssembler(learned.fit());
        demands = CapacityIntervals.demands(learned.fit());
    }

    @SuppressWarnings("ReferenceEquality") // A refit makes a new object, and its arrays have no other equality.
    boolean writes(LearnedBaseline other) {
        return learned == other;
    }

    /** @param dropped the windows that never reached the fit */
    Baseline at(OperatingLoad load, List<String> merged, Map<ExclusionReason, Integer> dropped) {
        Model model = models.model(load);
        ObservedCapacityBounds bounds = learned.bounds();
        CapacityIntervals uncertainty = CapacityIntervals.of(unknowns, load, model, learned.extrapolates());
        boolean merging = !merged.isEmpty() && model.workloads().containsKey(ModelledWorkloads.MERGED);
        return new Baseline(
                learned.revision(),
                learned.fittedAt(),
                learned.windows(),
                model,
                merging ? Map.of(ModelledWorkloads.MERGED, merged) : Map.of(),
                demands,
                uncertainty.limits(),
                bounds.demonstrated(),
                learned.checks(),
                leftOut(dropped),
                new Baseline.Confidence(
                        bounds.demonstrated(),
                        learned.kneeShare(),
                        uncertainty.doubts(),
                        uncertainty.remedy(),
                        bounds.plateau() != null));
    }

    private Map<String, Integer> leftOut(Map<ExclusionReason, Integer> dropped) {
        Map<ExclusionReason, Integer> all = new EnumMap<>(ExclusionReason.class);
        all.putAll(dropped);
        all.putAll(learned.leftOut());
        Map<String, Integer> byReason = new LinkedHashMap<>();
        all.forEach((reason, count) -> byReason.put(SpellingSuggestions.word(reason), count));
        return byReason;
    }
}
