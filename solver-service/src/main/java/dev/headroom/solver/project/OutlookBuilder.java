package dev.headroom.solver.project;

import dev.headroom.contracts.Estimate;
import dev.headroom.contracts.baseline.Assessment;
import dev.headroom.contracts.baseline.Baseline;
import dev.headroom.contracts.projection.BaselineStatus;
import dev.headroom.contracts.projection.ObjectiveOutlook;
import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.projection.ResourceOutlook;
import dev.headroom.contracts.projection.WorkloadOutlook;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Named;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.solver.change.ServerCounts;
import dev.headroom.solver.curve.ResponseTimeBound;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.SolvedLoadRange;
import dev.headroom.solver.curve.WorkloadIntensities;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The parts of a projection that follow from one window and its solved baseline. */
final class OutlookBuilder {
    private static final int MOST_UNMODELLED_WORKLOADS = 50;

    private OutlookBuilder() {}

    static BaselineStatus trust(Assessment assessment, Baseline baseline, Map<String, Map<String, Estimate>> shown) {
        Map<String, Map<String, Estimate>> demands = new LinkedHashMap<>();
        shown.forEach((workload, byResource) -> {
            Map<String, Estimate> rounded = new LinkedHashMap<>();
            byResource.forEach((resource, demand) -> rounded.put(resource, Rounding.round(demand)));
            demands.put(workload, rounded);
        });
        return new BaselineStatus(
                assessment.status(),
                assessment.reasons(),
                baseline.revision(),
                baseline.fittedAt(),
                baseline.windows(),
                Rounding.round(baseline.peakThroughput()),
                demands,
                baseline.checks(),
                baseline.leftOut(),
                assessment.pendingLosses());
    }

    /** Those of the first resource whose replicas count requests of their own, or else of the first that has any. */
    static Projection.@Nullable Replicas replicas(Window window) {
        ResourceReading chosen = null;
        for (ResourceReading reading : window.resources().values()) {
            if (!reading.replicas().isEmpty()
                    && (chosen == null || (countsRequests(reading) && !countsRequests(chosen)))) {
                chosen = reading;
            }
        }
        if (chosen == null) {
            return null;
        }
        Double most = chosen.maxReplicas();
        return new Projection.Replicas(
                chosen.replicas().size(), most == null ? null : Integer.valueOf((int) Math.round(most)));
    }

    private static boolean countsRequests(ResourceReading reading) {
        return reading.replicas().values().stream().anyMatch(replica -> replica.throughput() != null);
    }

    /** A count of servers that was only assumed gives way to the one that was learned. */
    private static @Nullable Double measuredUtilization(ResourceReading reading, double modelledServers) {
        Double utilization = reading.utilization();
        Double servers = reading.servers();
        return reading.serversAssumed() && utilization != null && servers != null
                ? Double.valueOf(utilization * servers / modelledServers)
                : utilization;
    }

    static List<ResourceOutlook> measuredResources(Window window) {
        List<ResourceOutlook> resources = new ArrayList<>();
        window.resources()
                .forEach((name, reading) -> resources.add(new ResourceOutlook(
                        name,
                        reading.kind(),
                        Rounding.orNull(reading.servers()),
                        null,
                        reading.serversAssumed() && reading.kind() == Resource.Kind.POOL
                                ? null
                                : Rounding.orNull(reading.utilization()),
                        null,
                        Map.of(),
                        null,
                        reading.replicas().isEmpty() ? null : reading.replicas().size(),
                        null)));
        return resources;
    }

    static List<WorkloadOutlook> measuredWorkloads(WindowTraffic traffic) {
        return traffic.throughputs().entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit(MOST_UNMODELLED_WORKLOADS)
                .map(w -> new WorkloadOutlook(
                        w.getKey(),
                        Rounding.round(w.getValue()),
                        null,
                        null,
                        null,
                        Rounding.orNull(traffic.responseTimes().get(w.getKey())),
                        1))
                .toList();
    }

    /** In the order in which they fill, then those that never do. A task counts as a pool of its threads. */
    static List<ResourceOutlook> resources(SolvedBaseline solved, Window window, Map<String, Double> required) {
        Map<String, @Nullable Estimate> order = new LinkedHashMap<>();
        for (Capacity.Limit limit : solved.capacity().limits()) {
            if (Double.isFinite(limit.loadFactor())) {
                order.put(limit.resource(), Rounding.round(solved.fillsAt(limit)));
            }
        }
        solved.servers().keySet().forEach(name -> order.putIfAbsent(name, null));
        List<ResourceOutlook> outlooks = new ArrayList<>();
        order.forEach((name, fillsAt) -> {
            Resource resource = solved.model().resources().get(name);
            ResourceResult result = solved.means().resource(name);
            ResourceReading reading = window.resources().get(name);
            Named.Builder<Double> shares = new Named.Builder<>(result.shares().size());
            double whole = Math.max(result.utilization(), WorkloadIntensities.total(result.shares()));
            result.shares().forEach((workload, share) -> {
                if (share > 0 && result.utilization() > 0) {
                    shares.add(workload, Rounding.round(share / whole));
                }
            });
            outlooks.add(new ResourceOutlook(
                    name,
                    resource == null ? Resource.Kind.POOL : resource.kind(),
                    Rounding.orNull(ServerCounts.of(solved.model(), name)),
                    Rounding.orNull(result.utilization()),
                    reading == null
                            ? null
                            : Rounding.orNull(measuredUtilization(reading, ServerCounts.of(solved.model(), name))),
                    fillsAt,
                    shares.build(),
                    Rounding.orNull(required.get(name)),
                    replicas(resource, ServerCounts.of(solved.model(), name)),
                    replicas(resource, required.get(name))));
        });
        return outlooks;
    }

    private static @Nullable Integer replicas(@Nullable Resource resource, @Nullable Double servers) {
        return resource == null || servers == null || resource.serversPerReplica() == 0
                ? null
                : resource.withServers(servers).replicas();
    }

    /** Without any response time. */
    static List<WorkloadOutlook> throughputs(SolvedBaseline solved) {
        List<WorkloadOutlook> outlooks = new ArrayList<>();
        solved.means()
                .workloads()
                .forEach((name, result) -> outlooks.add(
                        new WorkloadOutlook(name, Rounding.orNull(result.throughput()), null, null, null, null, 1)));
        return outlooks;
    }

    static List<WorkloadOutlook> workloads(SolvedBaseline solved, WindowTraffic traffic, Map<String, Double> scales) {
        List<WorkloadOutlook> outlooks = new ArrayList<>();
        solved.means()
                .workloads()
                .forEach((name, result) -> outlooks.add(new WorkloadOutlook(
                        name,
                        Rounding.orNull(result.throughput()),
                        Rounding.orNull(result.responseTime()),
                        Rounding.orNull(ResponseTimeBound.Statistic.P95.of(solved.model(), solved.means(), name)),
                        Rounding.orNull(ResponseTimeBound.Statistic.P99.of(solved.model(), solved.means(), name)),
                        Rounding.orNull(traffic.responseTimes().get(name)),
                        Rounding.round(scales.getOrDefault(name, 1.0)))));
        return outlooks;
    }

    static ObjectiveOutlook objective(
            ResponseTimeBound bound, SolvedBaseline solved, @Nullable SolvedLoadRange loadRange, Window window) {
        WorkloadReading reading = window.workloads().get(bound.workload());
        Estimate breaksAt = loadRange == null
                ? null
                : loadRange.breaksAt(bound, solved.model(), solved.capacity(), solved.uncertainty());
        return new ObjectiveOutlook(
                bound.workload(),
                SpellingSuggestions.word(bound.statistic()),
                bound.seconds(),
                reading != null && isBroken(bound, reading),
                breaksAt,
                loadRange == null || breaksAt == null
                        ? List.of()
                        : loadRange.cautionsAt(
                                breaksAt.value() / SolvedLoadRange.unit(solved.model(), solved.capacity())));
    }

    /** A histogram proves a percentile broken only by a bucket at or above the bound. */
    private static boolean isBroken(ResponseTimeBound bound, WorkloadReading reading) {
        if (bound.statistic() == ResponseTimeBound.Statistic.MEAN) {
            return reading.responseTime() != null && reading.responseTime() > bound.seconds();
        }
        return Objects.requireNonNullElse(reading.throughput(), 0.0) > 0
                && reading.buckets().stream()
                        .anyMatch(b -> b.seconds() >= bound.seconds()
                                && b.share() < bound.statistic().fraction());
    }
}
