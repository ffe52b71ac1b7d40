package dev.headroom.solver.whatif;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.WorkloadOutlook;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.Rounding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a question is asked of: a model, and what measurements add to it.
 *
 * @param scales by workload, measured over modelled response time. Models project relative change better than absolute
 *     levels, so times are multiplied by it (Lazowska et al. 1984, section 12.6)
 * @param live the projection that the model came from, which knows how sure it is
 */
public record WhatIfBasis(
        Model model,
        List<ResponseTimeBound> bounds,
        Map<String, Double> scales,
        @Nullable Projection live) {

    public static WhatIfBasis of(Projection projection, Model model) {
        Map<String, Double> scales = new LinkedHashMap<>();
        projection.workloads().forEach(workload -> scales.put(workload.name(), workload.scale()));
        return new WhatIfBasis(
                model,
                projection.objectives().stream().map(ResponseTimeBound::of).toList(),
                scales,
                projection);
    }

    /** @param measured mean response times at the model's own load, by workload */
    public static WhatIfBasis of(Model model, List<ResponseTimeBound> bounds, Map<String, Double> measured) {
        Map<String, Double> scales = new LinkedHashMap<>();
        Performance means = Solver.means(model);
        measured.forEach((name, seconds) -> {
            if (!model.workloads().containsKey(name)) {
                throw new BadInputException(name + " is not a workload. "
                        + SpellingSuggestions.hint(name, model.workloads().keySet()));
            }
            double scale = seconds / means.workload(name).responseTime();
            if (scale <= 0 || !Double.isFinite(scale)) {
                throw new BadInputException(name + " cannot be scaled: the model gives it no finite response time.");
            }
            scales.put(name, Rounding.round(scale));
        });
        return new WhatIfBasis(model, bounds, scales, null);
    }

    double scale(String workload) {
        return scales.getOrDefault(workload, 1.0);
    }

    /** The bounds as the unscaled model must meet them. */
    List<ResponseTimeBound> unscaledBounds(Model changed) {
        return bounds.stream()
                .filter(bound -> changed.workloads().containsKey(bound.workload()))
                .map(bound -> new ResponseTimeBound(
                        bound.workload(), bound.statistic(), bound.seconds() / scale(bound.workload())))
                .toList();
    }

    /**
     * The doubt about a changed model's capacity: that of the resource which fills first, and more for another mix.
     * A fixed mix pins down capacity but not single demands, so the part of the mix that moved carries their doubt.
     */
    @Nullable
    CapacityUncertainty uncertainty(Performance changed, String bottleneck) {
        Estimate limit = live == null
                ? null
                : live.resource(bottleneck).map(ResourceOutlook::fillsAt).orElse(null);
        if (live == null || limit == null) {
            return null;
        }
        CapacityUncertainty own = CapacityUncertainty.of(limit, List.of());
        double before = live.workloads().stream()
                .mapToDouble(w -> Objects.requireNonNullElse(w.throughput(), 0.0))
                .sum();
        double demand = 0;
        double moved = 0;
        for (WorkloadOutlook workload : live.workloads()) {
            Estimate learned = demand(workload.name(), bottleneck);
            WorkloadResult now = changed.workloads().get(workload.name());
            if (learned != null) {
                double share = now == null ? 0 : now.throughput() / changed.throughput();
                demand += share * learned.value();
                moved += Math.abs(share - Objects.requireNonNullElse(workload.throughput(), 0.0) / before)
                        * halfWidth(learned);
            }
        }
        double more = demand > 0 && moved > 0 ? moved / demand : 0;
        return new CapacityUncertainty(
                1 / (1 + Math.hypot(1 / own.low() - 1, more)), 1 + Math.hypot(own.high() - 1, more), 0);
    }

    @Nullable
    Estimate demand(String workload, String resource) {
        return live == null
                ? null
                : live.baseline().demands().getOrDefault(workload, Map.of()).get(resource);
    }

    static double halfWidth(Estimate estimate) {
        return (Objects.requireNonNullElse(estimate.high(), 2 * estimate.value() - estimate.low()) - estimate.low())
                / 2;
    }
}
