package dev.headroom.queueing.file;

import dev.headroom.queueing.api.Internal;
import dev.headroom.queueing.document.JsonSyntax;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Percentiles;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.Solution;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.Map;
import java.util.Optional;

/** A solution as JSON. What is unbounded is null. */
@Internal
public final class SolutionFile {
    private static final int VERSION = 1;
    private static final Node NULL = Node.of(Double.NaN);

    private SolutionFile() {}

    public static String json(Solution solution) {
        return JsonSyntax.write(tree(solution));
    }

    private static Node tree(Solution solution) {
        Performance means = solution.performance();
        MappingWriter workloads = new MappingWriter();
        means.workloads()
                .forEach((name, result) -> workloads.put(name, workload(result, solution.percentilesOf(name))));
        return new MappingWriter()
                .put("version", Node.of(VERSION))
                .put("method", Node.of(means.method().label()))
                .put(
                        "steps",
                        Node.of(means.steps().stream()
                                .map(step -> Node.of(step))
                                .toList()))
                .put("converged", Node.of(means.converged()))
                .put("saturated", Node.of(means.saturated()))
                .put(
                        "bottleneck",
                        solution.bottleneck().map(name -> Node.of(name)).orElse(NULL))
                .put("capacity", capacity(solution.capacity()))
                .put("workloads", workloads.node())
                .put(
                        "resources",
                        new MappingWriter()
                                .all(means.resources(), SolutionFile::resource)
                                .node())
                .node();
    }

    private static Node capacity(Capacity capacity) {
        MappingWriter settings = new MappingWriter()
                .put("throughput", number(capacity.throughput()))
                .put("loadFactor", number(capacity.loadFactor()));
        Optional.ofNullable(capacity.peakAt()).ifPresent(factor -> settings.put("peakAt", number(factor)));
        return settings.put(
                        "limits",
                        Node.of(capacity.limits().stream()
                                .map(SolutionFile::limit)
                                .toList()))
                .node();
    }

    private static Node limit(Capacity.Limit limit) {
        MappingWriter settings = new MappingWriter()
                .put("resource", Node.of(limit.resource()))
                .put("loadFactor", number(limit.loadFactor()));
        Optional.ofNullable(limit.waitsOn()).ifPresent(cause -> settings.put("waitsOn", Node.of(cause)));
        return settings.node();
    }

    private static Node workload(WorkloadResult result, Percentiles percentiles) {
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

    private static Node resource(ResourceResult result) {
        return new MappingWriter()
                .put("utilization", number(result.utilization()))
                .put("queueLength", number(result.queueLength()))
                .put("shares", numbers(result.shares()))
                .node();
    }

    private static Node numbers(Map<String, Double> values) {
        return new MappingWriter().all(values, SolutionFile::number).node();
    }

    private static Node number(double value) {
        return Double.isFinite(value) ? Node.of(value) : NULL;
    }
}
