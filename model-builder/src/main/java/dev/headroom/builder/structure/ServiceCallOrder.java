package dev.headroom.builder.structure;

import dev.headroom.builder.evidence.EvidenceColumn;
import dev.headroom.builder.evidence.WindowHistory;
import dev.headroom.builder.evidence.WindowObservation;
import dev.headroom.builder.numerics.Statistics;
import dev.headroom.builder.structure.SystemStructure.Service;
import dev.headroom.builder.structure.SystemStructure.Station;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.queueing.model.Resource.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Orders the services that outside traffic reaches. A call that closes a cycle is left out: tasks cannot model it. */
final class ServiceCallOrder {
    private final Map<String, List<String>> callers = new LinkedHashMap<>();
    private final Set<String> visited = new HashSet<>();
    private final Deque<String> order = new ArrayDeque<>();

    private ServiceCallOrder() {}

    static List<Service> services(Window window, WindowHistory history, List<Station> stations, int fewestWindows) {
        ServiceCallOrder graph = new ServiceCallOrder();
        for (EvidenceColumn variable : history.variables()) {
            if (variable.measure() == EvidenceColumn.Measure.CALLS
                    && window.services().containsKey(variable.name())
                    && history.count(variable) >= fewestWindows
                    && Statistics.sum(history.get(variable)) > 0) {
                graph.callers
                        .computeIfAbsent(variable.name(), name -> new ArrayList<>())
                        .add(variable.by());
            }
        }
        graph.visit(EvidenceColumn.OUTSIDE);
        List<String> earlier = new ArrayList<>(List.of(graph.order.pop()));
        List<Service> services = new ArrayList<>();
        for (String name : graph.order) {
            ServiceReading reading = Objects.requireNonNull(window.services().get(name));
            boolean measured = stations.stream()
                    .anyMatch(
                            s -> s.name().equals(reading.processor()) && s.kind() == Kind.QUEUE && s.holder() == null);
            double threads = WindowObservation.measured(reading.threads());
            services.add(new Service(
                    name,
                    measured ? reading.processor() : null,
                    threads >= 1 ? Double.valueOf(Math.rint(threads)) : null,
                    graph.callers.getOrDefault(name, List.of()).stream()
                            .filter(earlier::contains)
                            .toList()));
            earlier.add(name);
        }
        return services;
    }

    private void visit(String caller) {
        if (visited.add(caller)) {
            callers.forEach((callee, from) -> {
                if (from.contains(caller)) {
                    visit(callee);
                }
            });
            order.push(caller);
        }
    }
}
