package dev.headroom.solver.project;

import dev.headroom.contracts.projection.Projection;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.solver.curve.Digits;
import dev.headroom.solver.curve.Loads;
import dev.headroom.solver.forecast.LoadHistory;
import dev.headroom.solver.plan.Goal;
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
record PeakLoad(Instant at, Model model, Solved solved) {
    static PeakLoad of(Solved now, Model scaled, LoadHistory history, Traffic traffic, Instant end) {
        LoadHistory.Hour busiest = history.busiest(scaled.workloads().keySet());
        Model current = Loads.applied(scaled, traffic.arrivals());
        boolean earlier = Loads.total(busiest.loads()) > Loads.total(Loads.of(current));
        Model busy = earlier ? Loads.applied(scaled, busiest.loads()) : current;
        Solved peak = ScaledOut.at(now, busy);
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
                .map(replicas -> (int) Math.max(1, Math.ceil(replicas / Goal.PRUDENT_UTILIZATION)))
                .max(Integer::compare)
                .orElse(null);
        return new Projection.BusyHour(
                at,
                Digits.round(solved.currentThroughput()),
                Digits.round(solved.loadFactor()),
                solved.capacity().bottleneck().orElseThrow(),
                required,
                afterLosing(lost));
    }

    /** The load factor that is left when some resources lose a share of their servers; null if none does. */
    @Nullable
    Double afterLosing(Map<String, Double> shares) {
        return shares.isEmpty()
                ? null
                : Digits.orNull(solved.capacity().limits().stream()
                        .mapToDouble(limit -> limit.loadFactor() * (1 - shares.getOrDefault(limit.resource(), 0.0)))
                        .filter(Double::isFinite)
                        .min()
                        .orElse(Double.NaN));
    }
}
