package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Capacity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Finds where each resource and task fills as a mix of requests grows.
 *
 * <p>A queue fills in proportion to its load. Threads are held longer as everything beneath them slows, so their
 * limit comes from solving the model with far more requests under way than it has room for.
 */
final class TaskLimits {
    private final RequestGraph graph;
    private final RendezvousIteration iteration;
    private final Map<RequestGraphNode, Double> fills = new LinkedHashMap<>();

    private TaskLimits(Model open, LayeredWaits waits) {
        graph = new RequestGraph(open, waits);
        iteration = new RendezvousIteration(graph, name -> true);
    }

    static List<Capacity.Limit> limits(Model open, LayeredWaits waits) {
        return new TaskLimits(open, waits).limits();
    }

    private List<Capacity.Limit> limits() {

        for (RequestGraphNode actor : graph.actors) {
            double used = actor.utilization() - actor.resource.background();
            if (actor.canFill() && used > 1e-15) {
                fills.put(actor, (1 - actor.resource.background()) / (used * actor.resource.inflation(1)));
            }
        }
        if (fills.isEmpty()) {
            return List.of();
        }
        RequestGraphNode bottleneck = Collections.min(fills.keySet(), Comparator.comparing(fills::get));
        double bound = fillOf(bottleneck);
        if (fills.keySet().stream().anyMatch(actor -> actor.role == RequestGraphNode.Role.THREADS)) {
            iteration.settle(2 * bound, iteration.crowd(bound), 1e-5, RendezvousIteration.MOST_STEPS);
            bottleneck = crowd(bound);
        }
        List<Capacity.Limit> limits = new ArrayList<>(List.of(Capacity.Limit.of(bottleneck.name, fillOf(bottleneck))));
        for (RequestGraphNode actor : fills.keySet()) {
            if (actor != bottleneck) {
                limits.add(limit(actor, fillOf(bottleneck)));
            }
        }
        limits.sort(Comparator.comparingDouble(Capacity.Limit::loadFactor));
        return limits;
    }

    /** Reads the limits of threads off the crowded graph, and returns the bottleneck. */
    private RequestGraphNode crowd(double bound) {

        fills.replaceAll(
                (actor, fill) -> actor.role == RequestGraphNode.Role.THREADS ? iteration.load() / actor.load() : fill);
        RequestGraphNode bottleneck = Collections.min(fills.keySet(), Comparator.comparing(fills::get));
        double capacity = Math.min(bound, fillOf(bottleneck));
        Optional<RequestGraphNode> beneath = firstBeneath(bottleneck);
        while (beneath.isPresent() && capacity / fillOf(beneath.get()) >= Capacity.Limit.SATURATED) {
            bottleneck = beneath.get();
            beneath = firstBeneath(bottleneck);
        }
        fills.put(bottleneck, capacity);
        return bottleneck;
    }

    private Capacity.Limit limit(RequestGraphNode actor, double capacity) {
        double fill = Math.max(capacity, fillOf(actor));
        Optional<RequestGraphNode> beneath = firstBeneath(actor);
        if (beneath.isEmpty() || fill / fillOf(beneath.get()) < Capacity.Limit.SATURATED) {
            return Capacity.Limit.of(actor.name, fill);
        }
        Capacity.Limit cause = limit(beneath.get(), capacity);
        return new Capacity.Limit(
                actor.name,
                Math.min(fill, cause.loadFactor()),
                Objects.requireNonNullElse(cause.waitsOn(), cause.resource()));
    }

    /** What fills first among all that an actor's threads wait for. */
    private Optional<RequestGraphNode> firstBeneath(RequestGraphNode top) {
        Set<RequestGraphNode> beneath = new LinkedHashSet<>();
        for (RequestGraphNode actor : graph.actors) {
            for (RequestFlow flow : actor.incoming) {
                if (flow.client.actor == top || (beneath.contains(flow.client.actor) && !flow.client.late)) {
                    beneath.add(actor);
                }
            }
        }
        return beneath.stream().filter(fills::containsKey).min(Comparator.comparing(fills::get));
    }

    private double fillOf(RequestGraphNode actor) {
        return fills.getOrDefault(actor, Double.POSITIVE_INFINITY);
    }
}
