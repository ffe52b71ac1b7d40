package dev.headroom.queueing.file;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A solution as JSON. What is unbounded is null. */
@Internal
public final class SolutionFile {
    private static final int VERSION = 1;
    private static final DocumentNode NULL = DocumentNode.of(Double.NaN);

    private SolutionFile() {}

    public static String json(Solution solution, List<String> cautions) {
        return JsonSyntax.write(tree(solution, cautions));
    }

    private static DocumentNode tree(Solution solution, List<String> cautions) {
        Performance means = solution.performance();
        MappingWriter workloads = new MappingWriter();
        means.workloads()
                .forEach((name, result) -> workloads.put(name, workload(result, solution.percentilesOf(name))));
        return new MappingWriter()
                .put("version", DocumentNode.of(VERSION))
                .put("method", DocumentNode.of(means.method().label()))
                .put(
                        "steps",
                        DocumentNode.of(means.steps().stream()
                                .map(step -> DocumentNode.of(step))
                                .toList()))
                .put("converged", DocumentNode.of(means.converged()))
                .put(
                        "cautions",
                        DocumentNode.of(cautions.stream()
                                .map(caution -> DocumentNode.of(caution))
                                .toList()))
                .put("saturated", DocumentNode.of(means.saturated()))
                .put(
                        "bottleneck",
                        solution.bottleneck().map(name -> DocumentNode.of(name)).orElse(NULL))
                .put("capacity", capacity(solution.capacity()))
                .put("workloads", workloads.node())
                .put(
                        "resources",
                        new MappingWriter()
                                .all(means.resources(), SolutionFile::resource)
                                .node())
                .node();
    }

    private static DocumentNode capacity(Capacity capacity) {
        MappingWriter settings = new MappingWriter()
                .put("throughput", number(capacity.throughput()))
                .put("loadFactor", number(capacity.loadFactor()));
        Optional.ofNullable(capacity.peakAt()).ifPresent(factor -> settings.put("peakAt", number(factor)));
        return settings.put(
                        "limits",
                        DocumentNode.of(capacity.limits().stream()
                                .map(SolutionFile::limit)
                                .toList()))
                .node();
    }

    private static DocumentNode limit(Capacity.Limit limit) {
        MappingWriter settings = new MappingWriter()
                .put("resource", DocumentNode.of(limit.resource()))
                .put("loadFactor", number(limit.loadFactor()));
        Optional.ofNullable(limit.waitsOn()).ifPresent(cause -> settings.put("waitsOn", DocumentNode.of(cause)));
        return settings.node();
    }

    private static DocumentNode workload(WorkloadResult result, Percentiles percentiles) {
        MappingWriter settings = new MappingWriter()
                .put("throughput", number(result.throughput()))
                .put("responseTime", number(result.responseTime()))
                .put("p95", number(percentiles.p95()))
                .put("p99", number(percentiles.p99()))
                .put("residence", numbers(result.residence()));
        Optional.ofNullable(result.sampled())
                .ifPresent(sampled -> settings.put("throughputMargin", number(sampled.throughputMargin()))
                        .put("responseTimeMargin", number(sampled.responseTimeMargin())));
        return settings.node();
    }

    private static DocumentNode resource(ResourceResult result) {
        return new MappingWriter()
                .put("utilization", number(result.utilization()))
                .put("queueLength", number(result.queueLength()))
                .put("shares", numbers(result.shares()))
                .node();
    }

    private static DocumentNode numbers(Map<String, Double> values) {
        return new MappingWriter().all(values, SolutionFile::number).node();
    }

    private static DocumentNode number(double value) {
        return Double.isFinite(value) ? DocumentNode.of(value) : NULL;
    }
}
