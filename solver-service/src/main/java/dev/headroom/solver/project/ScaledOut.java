package dev.headroom.solver.project;

import dev.headroom.contracts.projection.Projection;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.model.Resource;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.solver.change.Counts;
import dev.headroom.solver.curve.Digits;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a system can take once its autoscalers have added all that they may. */
final class ScaledOut {
    private ScaledOut() {}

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

    static Projection.@Nullable AtMaxReplicas atMaximum(Solved now, Map<String, Double> mostServers) {
        if (mostServers.isEmpty()) {
            return null;
        }
        Solved most = at(now, Counts.with(now.model(), mostServers));
        return new Projection.AtMaxReplicas(
                Digits.round(most.loadFactor().times(most.currentThroughput())),
                most.capacity().bottleneck().orElseThrow());
    }

    /** An open model's limits need no solution, so the means stay those of the current load. */
    static Solved at(Solved now, Model model) {
        Performance means = model.open() ? now.means() : Solver.means(model);
        return new Solved(now.baseline(), means, Solver.capacity(model, means));
    }
}
