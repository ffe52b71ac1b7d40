package dev.headroom.solver.whatif;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.headroom.contracts.Estimate;
import dev.headroom.queueing.AccuracyCautions;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import dev.headroom.solver.change.ServerCounts;
import dev.headroom.solver.curve.CapacityUncertainty;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.Rounding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One side of a comparison: a solved model. What has no bound is null.
 *
 * @param responseTime the mean over all requests
 * @param resources in the order in which they fill
 * @param cautions where its analysed times can be far off; an answer lists those of all its results together.
 */
record ScenarioResult(
        boolean saturated,
        boolean converged,
        @Nullable String bottleneck,
        @Nullable Limit capacity,
        double throughput,
        @Nullable Double responseTime,
        Map<String, Times> workloads,
        Map<String, Use> resources,
        @JsonIgnore List<String> cautions) {

    /** @param interval of the load factor, where a live baseline gives one */
    record Limit(
            double throughput, double loadFactor, @Nullable Estimate interval) {}

    /** @param meetsObjectives null where it has none */
    record Times(
            double throughput,
            @Nullable Double responseTime,
            @Nullable Double p95,
            @Nullable Double p99,
            @Nullable Boolean meetsObjectives) {}

    record Use(
            @Nullable Double servers,
            double utilization,
            @Nullable Double fillsAt) {}

    static ScenarioResult of(Model model, WhatIfBasis basis) {
        Solution solution = Solver.analytically(model);
        Performance means = solution.performance();
        Capacity capacity = solution.capacity();
        Map<String, Times> workloads = new LinkedHashMap<>();
        double seconds = 0;
        for (String name : model.workloads().keySet()) {
            WorkloadResult result = means.workload(name);
            workloads.put(name, times(name, solution, basis));
            seconds += result.throughput() == 0 ? 0 : result.throughput() * result.responseTime() * basis.scale(name);
        }
        Map<String, Use> resources = new LinkedHashMap<>();
        for (Capacity.Limit limit : capacity.limits()) {
            resources.put(
                    limit.resource(),
                    new Use(
                            Rounding.orNull(ServerCounts.of(model, limit.resource())),
                            Rounding.round(means.resource(limit.resource()).utilization()),
                            Rounding.orNull(limit.loadFactor())));
        }
        String bottleneck = Double.isFinite(capacity.loadFactor()) && Double.isFinite(capacity.throughput())
                ? solution.bottleneck().orElse(null)
                : null;
        CapacityUncertainty uncertainty = bottleneck == null ? null : basis.uncertainty(means, bottleneck);
        return new ScenarioResult(
                means.saturated(),
                means.converged(),
                bottleneck,
                bottleneck == null
                        ? null
                        : new Limit(
                                Rounding.round(capacity.throughput()),
                                Rounding.round(capacity.loadFactor()),
                                uncertainty == null ? null : uncertainty.around(capacity.loadFactor())),
                Rounding.round(means.throughput()),
                means.saturated() ? null : Rounding.orNull(seconds / means.throughput()),
                workloads,
                resources,
                AccuracyCautions.of(model, means));
    }

    /** No sentence is repeated. */
    static List<String> cautionsOf(Stream<ScenarioResult> results) {
        return results.flatMap(result -> result.cautions().stream()).distinct().toList();
    }

    private static Times times(String name, Solution solution, WhatIfBasis basis) {
        double scale = basis.scale(name);
        Percentiles tail = solution.percentilesOf(name);
        double[] times = {scale * solution.workload(name).responseTime(), scale * tail.p95(), scale * tail.p99()};
        List<ResponseTimeBound> own = basis.bounds().stream()
                .filter(bound -> bound.workload().equals(name))
                .toList();
        return new Times(
                Rounding.round(solution.workload(name).throughput()),
                Rounding.orNull(times[0]),
                Rounding.orNull(times[1]),
                Rounding.orNull(times[2]),
                own.isEmpty()
                        ? null
                        : own.stream().allMatch(b -> times[b.statistic().ordinal()] <= b.seconds() * (1 + 1e-9)));
    }
}
