package dev.headroom.ingest.window;

import dev.headroom.contracts.Objective;
import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.queueing.model.Named;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a window from the tallies of all its shards, by the operational laws (Lazowska et al. 1984, chapter 3). */
final class Assembler {
    private static final Measure[] LOADS = {
        Measure.BUSY, Measure.IN_USE, Measure.IDLE, Measure.UTILIZATION, Measure.BYTES, Measure.BYTE_RATE
    };

    private final Wiring wiring;
    private final Readings readings;
    private final Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
    private final Map<String, List<String>> resourceNames = new HashMap<>();

    private Assembler(Wiring wiring, Readings readings) {
        this.wiring = wiring;
        this.readings = readings;
    }

    static Optional<Window> assemble(Wiring wiring, Readings readings, Partial partial) {
        Window window = new Assembler(wiring, readings).window(partial);
        boolean measured = window.workloads().values().stream().anyMatch(workload -> workload.throughput() != null);
        return measured || !partial.opening() ? Optional.of(window) : Optional.empty();
    }

    private Window window(Partial partial) {
        for (Part.WorkloadPart part : parts(Part.WorkloadPart.class)) {
            readings.names(part, Measure.COMPLETIONS, Measure.THROUGHPUT)
                    .forEach(name -> workloads.computeIfAbsent(name, unused -> workload(part, name)));
        }
        List<Part.ResourcePart> resourceParts = parts(Part.ResourcePart.class);
        resourceParts.forEach(part -> resourceNames.put(part.name().text(), readings.names(part, LOADS)));
        double throughput = workloads.values().stream()
                .mapToDouble(workload -> workload.throughput() == null ? Double.NaN : workload.throughput())
                .sum();
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        for (Part.ResourcePart part : resourceParts) {
            expanded(part.name().text())
                    .forEach(name -> resources.computeIfAbsent(name, unused -> resource(part, name, throughput)));
            if (part.signals().containsKey(Measure.PROXY_TIME)) {
                expanded(part.name().text()).stream()
                        .map(resources::get)
                        .forEach(pool -> addUnseenWait(pool, throughput));
            }
        }
        Map<String, ServiceReading> services = new LinkedHashMap<>();
        for (Part.ServicePart part : parts(Part.ServicePart.class)) {
            readings.names(part, Measure.CALLS)
                    .forEach(name -> services.computeIfAbsent(name, unused -> service(part, name, resources.keySet())));
        }
        return new Window(
                Window.VERSION,
                wiring.system(),
                Instant.ofEpochMilli(partial.start()),
                Instant.ofEpochMilli(partial.end()),
                Named.copy(workloads),
                Named.copy(resources),
                Named.copy(services),
                readings.missing(),
                new Window.Faults(
                        parts(Part.WorkloadPart.class).stream()
                                .mapToDouble(readings::failures)
                                .sum(),
                        readings.counterFell()),
                wiring.config().events(),
                wiring.config().databases());
    }

    private WorkloadReading workload(Part.WorkloadPart part, String name) {
        Double throughput = readings.value(part, name, Measure.COMPLETIONS, Measure.THROUGHPUT);
        Double responseTime = null;
        if (throughput == null || throughput > 0) {
            responseTime = part.signals().containsKey(Measure.TIME_SPENT)
                    ? ratio(readings.value(part, name, Measure.TIME_SPENT), throughput)
                    : readings.value(part, name, Measure.RESPONSE_TIME);
        }
        Objective objective = parts(Part.WorkloadPart.class).stream()
                .filter(other ->
                        other.signals().isEmpty() && other.name().text().equals(name))
                .findFirst()
                .orElse(part)
                .objective();
        return new WorkloadReading(
                throughput,
                responseTime,
                readings.buckets(part, name),
                readings.value(part, name, Measure.USERS),
                readings.value(part, name, Measure.THINK_TIME),
                objective,
                backlog(part, name));
    }

    private WorkloadReading.@Nullable Backlog backlog(Part.WorkloadPart part, String name) {
        Double arrivals = readings.optionalValue(part, name, Measure.ARRIVALS);
        Double lag = readings.optionalValue(part, name, Measure.LAG);
        return arrivals == null || lag == null ? null : new WorkloadReading.Backlog(arrivals, lag);
    }

    private ResourceReading resource(Part.ResourcePart part, String name, double throughput) {
        Double load = readings.value(part, name, LOADS);
        Double stolen = readings.optionalValue(part, name, Measure.STOLEN);
        if (load != null && stolen != null && stolen <= load) {
            // Time is stolen only from a server that has work, so it grows with load and fills the server as work does.
            // More than the work itself is a counter that ran backwards.
            load += stolen;
        }
        ReplicaReadings replicas = new ReplicaReadings(readings, part, name);
        load = load == null ? null : Double.valueOf(Math.max(0, load - replicas.unreadyBusy()));
        Double allowed = replicas.allowedServers();
        double onNodes = replicas.serversOnNodes(load);
        boolean boundByNodes = allowed != null && onNodes < allowed;
        Double servers = boundByNodes ? Double.valueOf(onNodes) : allowed;
        Double utilization;
        if (part.signals().containsKey(Measure.UTILIZATION)) {
            utilization = load;
        } else if (part.signals().containsKey(Measure.BANDWIDTH)) {
            utilization = ratio(ratio(load, readings.value(part, name, Measure.BANDWIDTH)), servers);
        } else {
            utilization = ratio(load, servers);
        }
        if (utilization != null && part.signals().containsKey(Measure.IDLE)) {
            utilization = Math.max(0, 1 - utilization);
        }
        Map<String, Optional<Double>> busy = readings.split(part, name, Measure.USAGE_BUSY);
        Map<String, Optional<Double>> operations = readings.split(part, name, Measure.USAGE_OPERATIONS);
        Map<String, ResourceReading.Usage> usage = new TreeMap<>();
        Stream.concat(busy.keySet().stream(), operations.keySet().stream())
                .forEach(workload ->
                        usage.put(workload, new ResourceReading.Usage(at(busy, workload), at(operations, workload))));
        return new ResourceReading(
                part.kind(),
                part.scheduling(),
                part.covers().stream()
                        .flatMap(covered -> expanded(covered).stream())
                        .toList(),
                servers,
                utilization,
                utilization == null || servers == null ? null : ratio(utilization * servers, throughput),
                readings.value(part, name, Measure.OPERATIONS, Measure.OPERATION_RATE),
                queueDepth(part, name, throughput),
                Named.copy(usage),
                part.serversAssumed() && !boundByNodes,
                readings.optionalValue(part, name, Measure.THREADS_PER_CORE),
                replicas.serving(),
                replicas.maxReplicas(),
                replicas.deployment(servers, boundByNodes));
    }

    /** A proxy's mean time gives the number present by Little's law, whatever share of the requests it saw. */
    private @Nullable Double queueDepth(Part.ResourcePart part, String name, double throughput) {
        if (!part.signals().containsKey(Measure.PROXY_TIME)) {
            return readings.value(part, name, Measure.QUEUE_TIME, Measure.QUEUE_DEPTH);
        }
        Double seconds =
                ratio(readings.value(part, name, Measure.PROXY_TIME), readings.value(part, name, Measure.OPERATIONS));
        return seconds == null || Double.isNaN(throughput) ? null : seconds * throughput;
    }

    /** Gives every workload the time that a proxy saw and the service's own timer did not. */
    private void addUnseenWait(ResourceReading pool, double throughput) {
        Double seenByProxy = ratio(pool.queueDepth(), throughput);
        Double seenInside = pool.demand();
        workloads.replaceAll((name, reading) -> {
            Double own = reading.responseTime();
            Double whole = own == null || seenByProxy == null || seenInside == null
                    ? own
                    : Double.valueOf(own + Math.max(0, seenByProxy - seenInside));
            return reading.withMeans(reading.throughput(), whole);
        });
    }

    private ServiceReading service(Part.ServicePart part, String name, Set<String> resources) {
        Map<String, Optional<Double>> calls = readings.split(part, name, Measure.CALLS);
        Map<String, Optional<Double>> serverTimes = readings.split(part, name, Measure.SERVER_TIME);
        Map<String, Optional<Double>> clientTimes = readings.split(part, name, Measure.CLIENT_TIME);
        Map<String, ServiceReading.Calls> callers = new LinkedHashMap<>();
        for (String caller : calls.keySet()) {
            Double rate = at(calls, caller);
            callers.put(
                    caller,
                    new ServiceReading.Calls(
                            rate, ratio(at(serverTimes, caller), rate), ratio(at(clientTimes, caller), rate)));
        }
        String processor = part.processor() == null
                ? null
                : part.processor().replace(part.name().text(), name);
        return new ServiceReading(
                processor != null && resources.contains(processor) ? processor : null,
                readings.value(part, name, Measure.THREADS),
                Named.copy(callers));
    }

    private List<String> expanded(String resource) {
        return resourceNames.getOrDefault(resource, List.of());
    }

    private <P extends Part> List<P> parts(Class<P> type) {
        return wiring.config().parts().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    private static @Nullable Double at(Map<String, Optional<Double>> values, String key) {
        return values.getOrDefault(key, Optional.empty()).orElse(null);
    }

    private static @Nullable Double ratio(@Nullable Double amount, @Nullable Double per) {
        return amount != null && per != null && Double.isFinite(amount / per) ? amount / per : null;
    }
}
