package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.Template;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Copies of parts with one thing changed. */
final class PartCopies {
    private PartCopies() {}

    static Part with(Part part, Template name, Map<Measure, Signal> signals) {
        if (part instanceof Part.ResourcePart resource) {
            return new Part.ResourcePart(
                    name,
                    signals,
                    resource.kind(),
                    resource.scheduling(),
                    resource.covers(),
                    resource.serversAssumed(),
                    part.splitBy(),
                    resource.replica());
        }
        if (part instanceof Part.ServicePart service) {
            return new Part.ServicePart(name, signals, service.processor(), part.splitBy());
        }
        return new Part.WorkloadPart(name, signals, ((Part.WorkloadPart) part).objective(), part.splitBy());
    }

    static Part.ResourcePart covering(Part.ResourcePart pool, List<String> covers) {
        return new Part.ResourcePart(
                pool.name(),
                pool.signals(),
                pool.kind(),
                pool.scheduling(),
                covers,
                pool.serversAssumed(),
                pool.splitBy(),
                pool.replica());
    }

    static Part.ResourcePart adding(Part.ResourcePart resource, Measure measure, Signal signal) {
        return adding(resource, Map.of(measure, signal));
    }

    static Part.ResourcePart adding(Part.ResourcePart resource, Map<Measure, Signal> more) {
        Map<Measure, Signal> signals = new EnumMap<>(resource.signals());
        signals.putAll(more);
        return (Part.ResourcePart) with(resource, resource.name(), signals);
    }

    /** For a resource that assumed one core for each process. */
    static Part.ResourcePart withCores(Part.ResourcePart resource, double cores) {
        Measure count = resource.signals().containsKey(Measure.SERVERS_PER_REPLICA)
                ? Measure.SERVERS_PER_REPLICA
                : Measure.SERVERS;
        Signal each = resource.signals().getOrDefault(count, Signal.constant(1));
        Signal all = new Signal(each.series(), each.scale() * cores, each.combine(), each.over());
        return new Part.ResourcePart(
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
    static Part.ResourcePart joined(Part.ResourcePart first, Part.ResourcePart second) {
        Map<Measure, Signal> signals = new LinkedHashMap<>(first.signals());
        second.signals().forEach((measure, signal) -> signals.merge(measure, signal, PartCopies::joined));
        return (Part.ResourcePart) with(first, first.name(), signals);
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
