package dev.headroom.ingest.window.assembly;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.window.Deployment;
import dev.headroom.contracts.window.ResourceReading;
import dev.headroom.queueing.model.Named;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one window says of the replicas behind a resource: how many serve, on how many servers, and how they are run. */
final class ReplicaReadings {
    private static final Set<SignalRole> DESCRIBING = EnumSet.of(
            SignalRole.MAX_REPLICAS,
            SignalRole.REQUEST,
            SignalRole.PERIODS,
            SignalRole.RUN_QUEUE_WAIT,
            SignalRole.MEMORY,
            SignalRole.NODES,
            SignalRole.PARTITIONS,
            SignalRole.CONNECTION_LIMIT);

    private final SignalReadings readings;
    private final ConfigPart.ResourcePart part;
    private final String name;
    private final Map<String, Double> busy;
    private final Map<String, Double> ready;
    private final NodePlacement placement;

    ReplicaReadings(SignalReadings readings, ConfigPart.ResourcePart part, String name) {
        this.readings = readings;
        this.part = part;
        this.name = name;
        busy = readings.byReplica(part, name, SignalRole.BUSY, SignalRole.IN_USE);
        ready = readings.byReplica(part, name, SignalRole.READY);
        placement = new NodePlacement(
                readings.byReplica(part, name, SignalRole.NODES),
                readings.byReplica(part, name, SignalRole.NODE_ZONES).keySet(),
                readings.byReplica(part, name, SignalRole.NODE_IDLE));
    }

    /** The busy servers of replicas that take no requests yet, which are starting up and no part of the load. */
    double unreadyBusy() {
        return ready.isEmpty()
                ? 0
                : busy.entrySet().stream()
                        .mapToDouble(one -> one.getValue() * unready(one.getKey()))
                        .sum();
    }

    /** Those that take requests. Consumers beyond the number of partitions are idle, and are left out. */
    Map<String, ResourceReading.Replica> serving() {
        if (busy.isEmpty()) {
            return Map.of();
        }
        Map<String, Double> completions = readings.byReplica(part, name, SignalRole.REPLICA_COMPLETIONS);
        Map<String, ResourceReading.Replica> replicas = new TreeMap<>();
        busy.entrySet().stream()
                .filter(one -> unready(one.getKey()) < 0.5)
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit((long) Math.max(1, partitions()))
                .forEach(one -> replicas.put(
                        one.getKey(), new ResourceReading.Replica(one.getValue(), completions.get(one.getKey()))));
        return Named.copy(replicas);
    }

    /** The servers that the resource's limits give it. Idle time comes as a series for each server, so their number stands in for a count. */
    @Nullable
    Double allowedServers() {
        if (!part.signals().containsKey(SignalRole.SERVERS)
                && !part.signals().containsKey(SignalRole.SERVERS_PER_REPLICA)) {
            return Math.max(1, readings.seriesCount(part, name, SignalRole.IDLE));
        }
        double reporting = readings.replicaCount(part, name);
        Double each = readings.value(part, name, SignalRole.SERVERS_PER_REPLICA);
        Double servers =
                each == null ? readings.value(part, name, SignalRole.SERVERS) : Double.valueOf(each * reporting);
        Double most = readings.optionalValue(part, name, SignalRole.SERVERS_AT_MOST);
        if (servers == null || servers <= 0) {
            return null;
        }
        double starting = ready.isEmpty()
                ? 0
                : busy.keySet().stream().mapToDouble(this::unready).sum();
        double serving = Math.min(partitions(), reporting - starting);
        double working = servers * (serving < reporting ? serving / reporting : 1);
        return working <= 0 ? null : Double.valueOf(most != null && most > 0 ? Math.min(working, most) : working);
    }

    /** What the replicas use and what their nodes have left, or their request if that is more. Infinite where it is not known. */
    double serversOnNodes(@Nullable Double load) {
        double reserved = Objects.requireNonNullElse(gauge(SignalRole.REQUEST), 0.0) * busy.size();
        double left = load == null ? 0 : Math.max(reserved, load + placement.idleCores());
        return left > 0 ? left : Double.POSITIVE_INFINITY;
    }

    /** An autoscaler's maximum, as far as there are partitions for that many consumers. */
    @Nullable
    Double maxReplicas() {
        Double most = gauge(SignalRole.MAX_REPLICAS);
        return most == null ? null : Double.valueOf(Math.min(most, partitions()));
    }

    @Nullable
    Deployment deployment(@Nullable Double servers, boolean boundByNodes) {
        if (Collections.disjoint(DESCRIBING, part.signals().keySet())) {
            return null;
        }
        Double periods = gauge(SignalRole.PERIODS);
        Double throttled = gauge(SignalRole.THROTTLED_PERIODS);
        return new Deployment(
                part.replica().isPlain()
                        ? (int) Math.round(readings.seriesCount(part, name, SignalRole.SERVERS))
                        : busy.size(),
                gauge(SignalRole.MIN_REPLICAS),
                gauge(SignalRole.TARGET_UTILIZATION),
                gauge(SignalRole.REQUEST),
                periods == null || throttled == null || periods <= 0
                        ? null
                        : Double.valueOf(Math.min(1, throttled / periods)),
                gauge(SignalRole.MEMORY),
                gauge(SignalRole.MEMORY_LIMIT),
                placement.largestNodeShare(),
                placement.largestZoneShare(),
                boundByNodes,
                gauge(SignalRole.PARTITIONS),
                connectionsLeft(servers),
                gauge(SignalRole.RUN_QUEUE_WAIT));
    }

    /** A pool is taken to keep all its connections open, as most do. */
    private @Nullable Double connectionsLeft(@Nullable Double poolSize) {
        Double limit = gauge(SignalRole.CONNECTION_LIMIT);
        double open = Objects.requireNonNullElse(gauge(SignalRole.CONNECTIONS_OPEN), 0.0);
        return limit == null || poolSize == null ? null : Double.valueOf(limit - Math.max(0, open - poolSize));
    }

    private double unready(String replica) {
        return 1 - Math.min(1, ready.getOrDefault(replica, 1.0));
    }

    private double partitions() {
        Double partitions = gauge(SignalRole.PARTITIONS);
        return partitions == null || partitions < 1 ? Double.POSITIVE_INFINITY : Math.rint(partitions);
    }

    private @Nullable Double gauge(SignalRole measure) {
        return readings.optionalValue(part, name, measure);
    }
}
