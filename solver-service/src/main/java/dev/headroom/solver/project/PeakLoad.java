package dev.headroom.solver.project;

import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.solver.curve.Rounding;
import dev.headroom.solver.curve.WorkloadIntensities;
import dev.headroom.solver.forecast.LoadHistory;
import dev.headroom.solver.plan.PlanGoal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A system at the busiest hour on record, or at the current load if that is busier, on the most servers that it can count on.
 *
 * @param at the end of that hour
 */
record PeakLoad(Instant at, Model model, SolvedBaseline solved) {
    static PeakLoad of(SolvedBaseline now, Model scaled, LoadHistory history, WindowTraffic traffic, Instant end) {
        LoadHistory.Hour busiest = history.busiest(scaled.workloads().keySet());
        Model current = WorkloadIntensities.applied(scaled, traffic.arrivals());
        boolean earlier =
                WorkloadIntensities.total(busiest.loads()) > WorkloadIntensities.total(WorkloadIntensities.of(current));
        Model busy = earlier ? WorkloadIntensities.applied(scaled, busiest.loads()) : current;
        SolvedBaseline peak = MaxReplicasCapacity.at(now, busy);
        return peak.bounded()
                ? new PeakLoad(earlier ? busiest.end() : end, busy, peak)
                : new PeakLoad(end, now.model(), now);
    }

    Projection.BusyHour summary() {
        Map<String, Resource> replicated = new LinkedHashMap<>(model.resources());
        replicated.values().removeIf(resource -> resource.serversPerReplica() <= 0);
        Map<String, Double> lost = new LinkedHashMap<>();
        replicated.forEach((name, resource) -> lost.put(name, 1.0 / resource.replicas()));
        Integer required = solved.capacity().limits().stream()
                .flatMap(limit -> Stream.ofNullable(replicated.get(limit.resource()))
                        .map(resource -> resource.replicas() / limit.loadFactor()))
                .map(replicas -> (int) Math.max(1, Math.ceil(replicas / PlanGoal.PRUDENT_UTILIZATION)))
                .max(Integer::compare)
                .orElse(null);
        return new Projection.BusyHour(
                at,
                Rounding.round(solved.currentThroughput()),
                Rounding.round(solved.loadFactor()),
                solved.capacity().bottleneck().orElseThrow(),
                required,
                afterLosing(lost));
    }

    /** The load factor that is left when some resources lose a share of their servers; null if none does. */
    @Nullable
    Double afterLosing(Map<String, Double> shares) {
        return shares.isEmpty()
                ? null
                : Rounding.orNull(solved.capacity().limits().stream()
                        .mapToDouble(limit -> limit.loadFactor() * (1 - shares.getOrDefault(limit.resource(), 0.0)))
                        .filter(Double::isFinite)
                        .min()
                        .orElse(Double.NaN));
    }
}
