package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.queueing.model.Resource;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Adds to a discovered resource the signals that say how its replicas are run. */
record DeploymentSignals(RelatedSeries related, Service service, List<Service> databases) {
    /** @param consumers the services of its system that read topics */
    Part.ResourcePart addTo(Part.ResourcePart resource, Finding source, List<Service> consumers) {
        Map<Measure, Signal> signals = new EnumMap<>(Measure.class);
        if (resource.kind() == Resource.Kind.POOL
                && source.rule().ofProcess()
                && !source.rule().backend()) {
            Optional.ofNullable(related.ofAutoscaler(service).get(Measure.MAX_REPLICAS))
                    .ifPresent(most -> signals.put(Measure.MAX_REPLICAS, most));
            if (source.rule().covers().contains(Rule.DATABASES)) {
                signals.putAll(connections());
            }
        } else if (!resource.replica().isPlain()) {
            signals.putAll(related.ofAutoscaler(service));
            signals.putAll(ofPods(source));
            if (source.rule().ofProcess() && source.replicated()) {
                signals.putAll(related.ofTargets(source.origin()));
            }
            partitions(consumers).ifPresent(count -> signals.put(Measure.PARTITIONS, count));
        }
        return PartCopies.adding(resource, signals);
    }

    private Map<Measure, Signal> ofPods(Finding source) {
        List<Finding> containers = service.findings().stream()
                .filter(finding -> finding.ofPods() && busy(finding).findAny().isPresent())
                .toList();
        if (containers.isEmpty()) {
            return Map.of();
        }
        Map<Measure, Signal> signals = related.ofContainers(containers);
        List<Selector> series = containers.stream()
                .flatMap(DeploymentSignals::busy)
                .flatMap(Signal::selectors)
                .distinct()
                .toList();
        if (containers.stream().anyMatch(container -> !container.hosts().isEmpty())) {
            signals.put(Measure.NODES, new Signal(series, 1, Signal.Combine.COUNT, List.of()));
        } else {
            signals.keySet().removeIf(Measure::isByNode);
        }
        if (source.rule().ofProcess()) {
            // Its replicas are named for their targets, which kube-state-metrics does not know.
            signals.remove(Measure.READY);
        }
        boolean limited = source.ofPods()
                && source.parts().stream()
                        .noneMatch(part -> part instanceof Part.ResourcePart cpu && cpu.serversAssumed());
        if (limited && !signals.containsKey(Measure.REQUEST)) {
            // Kubernetes reserves the whole limit unless a request says less.
            signals.remove(Measure.NODE_IDLE);
        }
        return signals;
    }

    private static Stream<Signal> busy(Finding finding) {
        return finding.parts().stream()
                .flatMap(part -> Stream.ofNullable(part.signals().get(Measure.BUSY)));
    }

    /** Partitions limit a service only if it does nothing but consume. */
    private Optional<Signal> partitions(List<Service> consumers) {
        Set<String> topics = consumers.stream()
                .filter(consumer -> consumer.requests().orElseThrow().rule().consumer())
                .filter(consumer ->
                        consumer.equals(service) || service.podOwners().anyMatch(consumer.name()::equals))
                .flatMap(consumer -> consumer.consumerGroups().stream())
                .flatMap(group -> group.topics().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        return Optional.ofNullable(related.ofTopics(topics).get(Measure.PARTITIONS));
    }

    /** Nothing says which of several databases a pool leads to, so there must be just one that reports its connections. */
    private Map<Measure, Signal> connections() {
        List<Part.ResourcePart> limits = databases.stream()
                .flatMap(database -> database.resources().keySet().stream())
                .filter(part -> part.name().text().equals(Rule.CONNECTIONS))
                .toList();
        Signal limit = limits.size() == 1 ? limits.get(0).signals().get(Measure.SERVERS) : null;
        Signal open = limits.size() == 1 ? limits.get(0).signals().get(Measure.IN_USE) : null;
        return limit == null || open == null
                ? Map.of()
                : Map.of(Measure.CONNECTION_LIMIT, limit, Measure.CONNECTIONS_OPEN, open);
    }
}
