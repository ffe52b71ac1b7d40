package dev.headroom.solver.project;

import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.ServerCounts;
import dev.headroom.solver.curve.Rounding;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a system can take once its autoscalers have added all that they may. */
final class MaxReplicasCapacity {
    private MaxReplicasCapacity() {}

    /** By resource, the servers at its autoscaler's maximum; empty without any autoscaler. */
    static Map<String, Double> mostServers(Model model, Window window) {
        Map<String, Double> servers = new LinkedHashMap<>();
        model.resources().forEach((name, resource) -> {
            ResourceReading reading = window.resources().get(name);
            Double most = reading == null ? null : reading.maxReplicas();
            Deployment deployment = reading == null ? null : reading.deployment();
            if (most != null && most >= 1 && resource.serversPerReplica() > 0) {
                servers.put(name, Math.max(resource.servers(), most * resource.serversPerReplica()));
            } else if (most != null
                    && deployment != null
                    && deployment.replicas() > 0
                    && resource.kind() == Resource.Kind.POOL) {
                double allowed = Objects.requireNonNullElse(deployment.connectionsLeft(), Double.POSITIVE_INFINITY);
                servers.put(
                        name,
                        Math.max(
                                resource.servers(),
                                Math.rint(Math.min(allowed, most * resource.servers() / deployment.replicas()))));
            }
        });
        return servers;
    }

    static Projection.@Nullable AtMaxReplicas atMaximum(SolvedBaseline now, Map<String, Double> mostServers) {
        if (mostServers.isEmpty()) {
            return null;
        }
        SolvedBaseline most = at(now, ServerCounts.with(now.model(), mostServers));
        return new Projection.AtMaxReplicas(
                Rounding.round(most.loadFactor().times(most.currentThroughput())),
                most.capacity().bottleneck().orElseThrow());
    }

    /** An open model's limits need no solution, so the means stay those of the current load. */
    static SolvedBaseline at(SolvedBaseline now, Model model) {
        Performance means = model.open() ? now.means() : Solver.means(model);
        return new SolvedBaseline(now.baseline(), means, Solver.capacity(model, means));
    }
}
