package dev.headroom.queueing.layered;

import dev.headroom.queueing.model.Model;
import dev.headroom.queueing.solution.Method;
import dev.headroom.queueing.solution.Performance;
import dev.headroom.queueing.solution.ResourceResult;
import dev.headroom.queueing.solution.WorkloadResult;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a solved request graph as the model's results. */
final class LayeredResults {
    private final RequestGraph graph;
    private final Map<String, Map<String, Double>> shares = new HashMap<>();

    private LayeredResults(RequestGraph graph) {
        this.graph = graph;
    }

    static Performance of(Model model, RequestGraph graph) {
        LayeredResults breakdown = new LayeredResults(graph);
        Map<String, WorkloadResult> workloads = new LinkedHashMap<>();
        for (RequestGraph.Source source : graph.sources) {
            LayeredEntry request = source.request();
            if (request.actor.role == RequestGraphNode.Role.WORKLOAD) {
                double throughput = request.rate > RendezvousIteration.TRICKLE ? request.rate : 0;
                workloads.put(request.actor.name, WorkloadResult.of(throughput, breakdown.follow(request, throughput)));
            }
        }
        Map<String, ResourceResult> resources = new LinkedHashMap<>();
        model.resources()
                .forEach((name, resource) -> resources.put(name, breakdown.result(name, resource.background())));
        model.tasks().keySet().forEach(name -> resources.put(name, breakdown.result(name, 0)));
        return Performance.of(Method.RENDEZVOUS, workloads, resources);
    }

    /** Follows one request down the graph, noting its use of each server. Returns the parts of its response time. */
    private Map<String, Double> follow(LayeredEntry request, double throughput) {
        Map<String, Double> residence = new LinkedHashMap<>();
        double[] made = new double[graph.operations.size()];
        double[] awaited = new double[graph.operations.size()];
        made[request.index] = 1;
        awaited[request.index] = 1;
        for (LayeredEntry operation : graph.operations) {
            double blocking = awaited[operation.index];
            for (EntryPhase phase : made[operation.index] > 0 ? operation.phases : List.<EntryPhase>of()) {
                add(residence, operation.actor.name, blocking * phase.delay);
                for (RequestArc arc : phase.arcs) {
                    RequestGraphNode server = arc.flow.server;
                    double count = made[operation.index] * arc.count();
                    add(residence, server.name, blocking * arc.count() * arc.own());
                    if (server.canFill()) {
                        add(
                                shares.computeIfAbsent(server.name, name -> new LinkedHashMap<>()),
                                request.actor.name,
                                throughput * count * (arc.service.mean() + arc.late.mean()));
                    }
                    if (arc.callee != null) {
                        made[arc.callee.index] += count;
                        awaited[arc.callee.index] += blocking * arc.count();
                    }
                }
                blocking = 0;
            }
        }
        return residence;
    }

    private ResourceResult result(String name, double background) {
        RequestGraphNode server = graph.server(name).orElse(null);
        if (server == null) {
            return new ResourceResult(background, 0, Map.of());
        }
        double present = 0;
        for (RequestFlow flow : server.incoming) {
            present +=
                    flow.client.actor.role == RequestGraphNode.Role.BACKGROUND ? 0 : flow.present() + flow.servedLate;
        }
        double utilization = Math.min(1, server.utilization());
        Map<String, Double> byWorkload = shares.getOrDefault(name, new LinkedHashMap<>());
        double total =
                byWorkload.values().stream().mapToDouble(Double::doubleValue).sum();
        byWorkload.replaceAll((workload, busy) -> Math.max(0, utilization - background) * busy / total);
        return new ResourceResult(utilization, present, byWorkload);
    }

    private static void add(Map<String, Double> totals, String name, double amount) {
        if (amount > 0) {
            totals.merge(name, amount, Double::sum);
        }
    }
}
