package dev.headroom.ingest.window.assembly;

import dev.headroom.contracts.Objective;
import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.contracts.window.ServiceReading;
import dev.headroom.contracts.window.Window;
import dev.headroom.contracts.window.WorkloadReading;
import dev.headroom.ingest.window.batch.SystemSignals;
import dev.headroom.ingest.window.closing.PartialWindow;
import dev.headroom.queueing.model.Named;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes a window from the tallies of all its shards, by the operational laws (Lazowska et al. 1984, chapter 3). */
public final class WindowAssembler {
    private static final SignalRole[] LOADS = {
        SignalRole.BUSY,
        SignalRole.IN_USE,
        SignalRole.IDLE,
        SignalRole.UTILIZATION,
        SignalRole.BYTES,
        SignalRole.BYTE_RATE
    };

    private final SystemSignals systemSignals;
    private final SignalReadings readings;
    private final List<ConfigPart.WorkloadPart> workloadParts;
    private final Map<String, WorkloadReading> workloads = new LinkedHashMap<>();
    private final Map<String, List<String>> resourceNames = new HashMap<>();

    private WindowAssembler(SystemSignals systemSignals, SignalReadings readings) {
        this.systemSignals = systemSignals;
        this.readings = readings;
        this.workloadParts = parts(ConfigPart.WorkloadPart.class);
    }

    public static Optional<Window> assemble(
            SystemSignals systemSignals, SignalReadings readings, PartialWindow partial) {
        Window window = new WindowAssembler(systemSignals, readings).window(partial);
        boolean worthGiving = !partial.opening()
                || window.workloads().values().stream().anyMatch(workload -> workload.throughput() != null);
        return worthGiving ? Optional.of(window) : Optional.empty();
    }

    private Window window(PartialWindow partial) {
        for (ConfigPart.WorkloadPart part : workloadParts) {
            readings.names(part, SignalRole.COMPLETIONS, SignalRole.THROUGHPUT)
                    .forEach(name -> workloads.computeIfAbsent(name, unused -> workload(part, name)));
        }
        List<ConfigPart.ResourcePart> resourceParts = parts(ConfigPart.ResourcePart.class);
        resourceParts.forEach(part -> resourceNames.put(part.name().text(), readings.names(part, LOADS)));
        double throughput = throughput();
        Map<String, ResourceReading> resources = new LinkedHashMap<>();
        for (ConfigPart.ResourcePart part : resourceParts) {
            expanded(part.name().text())
                    .forEach(name -> resources.computeIfAbsent(name, unused -> resource(part, name, throughput)));
            if (part.signals().containsKey(SignalRole.PROXY_TIME)) {
                expanded(part.name().text()).stream()
                        .map(resources::get)
                        .forEach(pool -> addUnseenWait(pool, throughput));
            }
        }
        Map<String, ServiceReading> services = new LinkedHashMap<>();
        for (ConfigPart.ServicePart part : parts(ConfigPart.ServicePart.class)) {
            readings.names(part, SignalRole.CALLS)
                    .forEach(name -> services.computeIfAbsent(name, unused -> service(part, name, resources.keySet())));
        }
        return new Window(
                Window.VERSION,
                systemSignals.system(),
                Instant.ofEpochMilli(partial.start()),
                Instant.ofEpochMilli(partial.end()),
                Named.copy(workloads),
                Named.copy(resources),
                Named.copy(services),
                scaledToZero(resourceParts) ? List.of() : readings.missing(),
                new Window.Faults(
                        workloadParts.stream().mapToDouble(readings::failures).sum(), readings.counterFell()),
                systemSignals.config().events(),
                systemSignals.config().databases());
    }

    /** NaN unless every workload's is known. */
    private double throughput() {
        double total = 0;
        for (WorkloadReading workload : workloads.values()) {
            total += Objects.requireNonNullElse(workload.throughput(), Double.NaN);
        }
        return total;
    }

    /** A service that is meant to have no replicas has no metrics to miss. */
    private boolean scaledToZero(List<ConfigPart.ResourcePart> resources) {
        return systemSignals.hasAny(SignalRole.DESIRED_REPLICAS)
                && resources.stream()
                        .map(part -> readings.optionalValue(part, part.name().text(), SignalRole.DESIRED_REPLICAS))
                        .anyMatch(replicas -> replicas != null && replicas == 0)
                && workloads.values().stream()
                        .allMatch(workload -> workload.throughput() == null || workload.throughput() == 0);
    }

    private WorkloadReading workload(ConfigPart.WorkloadPart part, String name) {
        Double throughput = readings.value(part, name, SignalRole.COMPLETIONS, SignalRole.THROUGHPUT);
        Double responseTime = null;
        if (throughput == null || throughput > 0) {
            responseTime = part.signals().containsKey(SignalRole.TIME_SPENT)
                    ? ratio(readings.value(part, name, SignalRole.TIME_SPENT), throughput)
                    : readings.value(part, name, SignalRole.RESPONSE_TIME);
        }
        return new WorkloadReading(
                throughput,
                responseTime,
                readings.buckets(part, name),
                readings.value(part, name, SignalRole.USERS),
                readings.value(part, name, SignalRole.THINK_TIME),
                objective(part, name),
                backlog(part, name));
    }

    /** A part without signals gives one of a template's workloads an objective of its own. */
    private @Nullable Objective objective(ConfigPart.WorkloadPart part, String name) {
        for (ConfigPart.WorkloadPart other : workloadParts) {
            if (other.signals().isEmpty() && other.name().text().equals(name)) {
                return other.objective();
            }
        }
        return part.objective();
    }

    private WorkloadReading.@Nullable Backlog backlog(ConfigPart.WorkloadPart part, String name) {
        Double arrivals = readings.optionalValue(part, name, SignalRole.ARRIVALS);
        Double lag = readings.optionalValue(part, name, SignalRole.LAG);
        return arrivals == null || lag == null ? null : new WorkloadReading.Backlog(arrivals, lag);
    }

    private ResourceReading resource(ConfigPart.ResourcePart part, String name, double throughput) {
        Double load = readings.value(part, name, LOADS);
        Double stolen = readings.optionalValue(part, name, SignalRole.STOLEN);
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
        if (part.signals().containsKey(SignalRole.UTILIZATION)) {
            utilization = load;
        } else if (part.signals().containsKey(SignalRole.BANDWIDTH)) {
            utilization = ratio(ratio(load, readings.value(part, name, SignalRole.BANDWIDTH)), servers);
        } else {
            utilization = ratio(load, servers);
        }
        if (utilization != null && part.signals().containsKey(SignalRole.IDLE)) {
            utilization = Math.max(0, 1 - utilization);
        }
        Map<String, ResourceReading.Usage> usage = usage(part, name);
        return new ResourceReading(
                part.kind(),
                part.scheduling(),
                covered(part),
                servers,
                utilization,
                utilization == null || servers == null ? null : ratio(utilization * servers, throughput),
                readings.value(part, name, SignalRole.OPERATIONS, SignalRole.OPERATION_RATE),
                queueDepth(part, name, throughput),
                usage,
                part.serversAssumed() && !boundByNodes,
                readings.optionalValue(part, name, SignalRole.THREADS_PER_CORE),
                replicas.serving(),
                replicas.maxReplicas(),
                replicas.deployment(servers, boundByNodes));
    }

    private List<String> covered(ConfigPart.ResourcePart part) {
        List<String> names = new ArrayList<>();
        part.covers().forEach(covered -> names.addAll(expanded(covered)));
        return List.copyOf(names);
    }

    private Map<String, ResourceReading.Usage> usage(ConfigPart.ResourcePart part, String name) {
        Map<String, Optional<Double>> busy = readings.split(part, name, SignalRole.USAGE_BUSY);
        Map<String, Optional<Double>> operations = readings.split(part, name, SignalRole.USAGE_OPERATIONS);
        Map<String, ResourceReading.Usage> usage = new TreeMap<>();
        for (Map<String, Optional<Double>> values : List.of(busy, operations)) {
            values.forEach((workload, value) ->
                    usage.put(workload, new ResourceReading.Usage(at(busy, workload), at(operations, workload))));
        }
        return Named.copy(usage);
    }

    /** A proxy's mean time gives the number present by Little's law, whatever share of the requests it saw. */
    private @Nullable Double queueDepth(ConfigPart.ResourcePart part, String name, double throughput) {
        if (!part.signals().containsKey(SignalRole.PROXY_TIME)) {
            return readings.value(part, name, SignalRole.QUEUE_TIME, SignalRole.QUEUE_DEPTH);
        }
        Double seconds = ratio(
                readings.value(part, name, SignalRole.PROXY_TIME), readings.value(part, name, SignalRole.OPERATIONS));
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

    private ServiceReading service(ConfigPart.ServicePart part, String name, Set<String> resources) {
        Map<String, Optional<Double>> calls = readings.split(part, name, SignalRole.CALLS);
        Map<String, Optional<Double>> serverTimes = readings.split(part, name, SignalRole.SERVER_TIME);
        Map<String, Optional<Double>> clientTimes = readings.split(part, name, SignalRole.CLIENT_TIME);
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
                readings.value(part, name, SignalRole.THREADS),
                Named.copy(callers));
    }

    private List<String> expanded(String resource) {
        return resourceNames.getOrDefault(resource, List.of());
    }

    private <P extends ConfigPart> List<P> parts(Class<P> type) {
        List<P> parts = new ArrayList<>();
        for (ConfigPart part : systemSignals.config().parts()) {
            if (type.isInstance(part)) {
                parts.add(type.cast(part));
            }
        }
        return parts;
    }

    private static @Nullable Double at(Map<String, Optional<Double>> values, String key) {
        return values.getOrDefault(key, Optional.empty()).orElse(null);
    }

    private static @Nullable Double ratio(@Nullable Double amount, @Nullable Double per) {
        return amount != null && per != null && Double.isFinite(amount / per) ? amount / per : null;
    }
}
