package dev.headroom.solver.project;

import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Capacity;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.Counts;
import dev.headroom.solver.curve.Digits;
import dev.headroom.solver.curve.Loads;
import dev.headroom.solver.forecast.LoadHistory;
import dev.headroom.solver.plan.Goal;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a system can take once its autoscalers have added all that they may, and what that leaves at its busy hour. */
final class ScaledOut {
    private ScaledOut() {}

    /** By resource, the servers at its autoscaler's maximum; empty without any autoscaler. */
    static Map<String, Double> mostServers(Model model, Window window) {
        Map<String, Double> servers = new LinkedHashMap<>();
        model.resources().forEach((name, resource) -> {
            ResourceReading reading = window.resources().get(name);
            Double most = reading == null ? null : reading.maxReplicas();
            if (most != null && most >= 1 && resource.serversPerReplica() > 0) {
                servers.put(name, Math.max(resource.servers(), most * resource.serversPerReplica()));
            }
        });
        return servers;
    }

    static Projection.@Nullable AtMaxReplicas atMaximum(Solved now, Map<String, Double> mostServers) {
        if (mostServers.isEmpty()) {
            return null;
        }
        Solved most = at(now, Counts.with(now.model(), mostServers));
        return new Projection.AtMaxReplicas(
                Digits.round(most.loadFactor().times(most.currentThroughput())),
                most.capacity().bottleneck().orElseThrow());
    }

    /**
     * The headroom at the busiest hour on record, or at the current load if that is busier.
     *
     * @param scaled the model on the most servers that it can count on
     */
    static Projection.BusyHour busyHour(Solved now, Model scaled, LoadHistory history, Window window) {
        LoadHistory.Hour busiest = history.busiest(scaled.workloads().keySet());
        boolean earlier = Loads.total(busiest.loads()) > Loads.total(Loads.of(scaled));
        Solved peak = at(now, earlier ? Loads.applied(scaled, busiest.loads()) : scaled);
        if (!peak.bounded()) {
            peak = now;
        }
        return new Projection.BusyHour(
                earlier ? busiest.end() : window.end(),
                Digits.round(peak.currentThroughput()),
                Digits.round(peak.loadFactor()),
                peak.capacity().bottleneck().orElseThrow(),
                requiredReplicas(peak, scaled),
                withoutOneReplica(peak, scaled));
    }

    /** The most that any of the replicated resources needs to stay prudently busy. */
    private static @Nullable Integer requiredReplicas(Solved peak, Model scaled) {
        return peak.capacity().limits().stream()
                .filter(limit -> scaled.resources().containsKey(limit.resource()))
                .filter(limit -> scaled.resource(limit.resource()).serversPerReplica() > 0)
                .map(limit -> replicasFor(limit, scaled.resource(limit.resource())))
                .max(Integer::compare)
                .orElse(null);
    }

    private static @Nullable Double withoutOneReplica(Solved peak, Model scaled) {
        double factor = peak.capacity().loadFactor();
        boolean replicated = false;
        for (Capacity.Limit limit : peak.capacity().limits()) {
            Resource resource = scaled.resources().get(limit.resource());
            if (resource != null && resource.serversPerReplica() > 0) {
                factor = Math.min(factor, limit.loadFactor() * (resource.replicas() - 1) / resource.replicas());
                replicated = true;
            }
        }
        return replicated ? Digits.orNull(factor) : null;
    }

    private static int replicasFor(Capacity.Limit limit, Resource resource) {
        return (int) Math.max(1, Math.ceil(resource.replicas() / limit.loadFactor() / Goal.PRUDENT_UTILIZATION));
    }

    /** An open model's limits need no solution, so the means stay those of the current load. */
    private static Solved at(Solved now, Model model) {
        Performance means = model.open() ? now.means() : Solver.means(model);
        return new Solved(now.baseline(), means, Solver.capacity(model, means));
    }
}
