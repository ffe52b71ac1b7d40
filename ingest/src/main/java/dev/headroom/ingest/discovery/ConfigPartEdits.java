package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.NameTemplate;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Copies of parts with one thing changed. */
final class ConfigPartEdits {
    private ConfigPartEdits() {}

    static ConfigPart with(ConfigPart part, NameTemplate name, Map<SignalRole, Signal> signals) {
        if (part instanceof ConfigPart.ResourcePart resource) {
            return new ConfigPart.ResourcePart(
                    name,
                    signals,
                    resource.kind(),
                    resource.scheduling(),
                    resource.covers(),
                    resource.serversAssumed(),
                    part.splitBy(),
                    resource.replica());
        }
        if (part instanceof ConfigPart.ServicePart service) {
            return new ConfigPart.ServicePart(name, signals, service.processor(), part.splitBy());
        }
        return new ConfigPart.WorkloadPart(name, signals, ((ConfigPart.WorkloadPart) part).objective(), part.splitBy());
    }

    static ConfigPart.ResourcePart covering(ConfigPart.ResourcePart pool, List<String> covers) {
        return new ConfigPart.ResourcePart(
                pool.name(),
                pool.signals(),
                pool.kind(),
                pool.scheduling(),
                covers,
                pool.serversAssumed(),
                pool.splitBy(),
                pool.replica());
    }

    static ConfigPart.ResourcePart adding(ConfigPart.ResourcePart resource, SignalRole measure, Signal signal) {
        return adding(resource, Map.of(measure, signal));
    }

    static ConfigPart.ResourcePart adding(ConfigPart.ResourcePart resource, Map<SignalRole, Signal> more) {
        Map<SignalRole, Signal> signals = new EnumMap<>(resource.signals());
        signals.putAll(more);
        return (ConfigPart.ResourcePart) with(resource, resource.name(), signals);
    }

    /** For a resource that assumed one core for each process. */
    static ConfigPart.ResourcePart withCores(ConfigPart.ResourcePart resource, double cores) {
        SignalRole count = resource.signals().containsKey(SignalRole.SERVERS_PER_REPLICA)
                ? SignalRole.SERVERS_PER_REPLICA
                : SignalRole.SERVERS;
        Signal each = resource.signals().getOrDefault(count, Signal.constant(1));
        Signal all = new Signal(each.series(), each.scale() * cores, each.combine(), each.over());
        return new ConfigPart.ResourcePart(
                resource.name(),
                adding(resource, count, all).signals(),
                resource.kind(),
                resource.scheduling(),
                resource.covers(),
                false,
                resource.splitBy(),
                resource.replica());
    }

    /** One resource with the series of two that the same rule gave. */
    static ConfigPart.ResourcePart joined(ConfigPart.ResourcePart first, ConfigPart.ResourcePart second) {
        Map<SignalRole, Signal> signals = new LinkedHashMap<>(first.signals());
        second.signals().forEach((measure, signal) -> signals.merge(measure, signal, ConfigPartEdits::joined));
        return (ConfigPart.ResourcePart) with(first, first.name(), signals);
    }

    static Signal joined(Signal one, Signal other) {
        return new Signal(
                Stream.concat(one.series().stream(), other.series().stream())
                        .distinct()
                        .toList(),
                one.scale(),
                one.combine(),
                Stream.concat(one.over().stream(), other.over().stream())
                        .distinct()
                        .toList());
    }
}
