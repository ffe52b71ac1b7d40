package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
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
record DeploymentSignals(RelatedSeries related, DiscoveredService service, List<DiscoveredService> databases) {
    /** @param consumers the services of its system that read topics */
    ConfigPart.ResourcePart addTo(
            ConfigPart.ResourcePart resource, RuleMatch source, List<DiscoveredService> consumers) {
        Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);
        if (resource.kind() == Resource.Kind.POOL
                && source.rule().ofProcess()
                && !source.rule().backend()) {
            Optional.ofNullable(related.ofAutoscaler(service).get(SignalRole.MAX_REPLICAS))
                    .ifPresent(most -> signals.put(SignalRole.MAX_REPLICAS, most));
            if (source.rule().covers().contains(DiscoveryRule.DATABASES)) {
                signals.putAll(connections());
            }
        } else if (!resource.replica().isPlain()) {
            signals.putAll(related.ofAutoscaler(service));
            signals.putAll(ofPods(source));
            if (source.rule().ofProcess() && source.replicated()) {
                signals.putAll(related.ofTargets(source.origin()));
            }
            partitions(consumers).ifPresent(count -> signals.put(SignalRole.PARTITIONS, count));
        }
        return ConfigPartEdits.adding(resource, signals);
    }

    private Map<SignalRole, Signal> ofPods(RuleMatch source) {
        List<RuleMatch> containers = service.ruleMatches().stream()
                .filter(ruleMatch ->
                        ruleMatch.ofPods() && busy(ruleMatch).findAny().isPresent())
                .toList();
        if (containers.isEmpty()) {
            return Map.of();
        }
        Map<SignalRole, Signal> signals = related.ofContainers(containers);
        List<Selector> series = containers.stream()
                .flatMap(DeploymentSignals::busy)
                .flatMap(Signal::selectors)
                .distinct()
                .toList();
        if (containers.stream().anyMatch(container -> !container.hosts().isEmpty())) {
            signals.put(SignalRole.NODES, new Signal(series, 1, Signal.Combine.COUNT, List.of()));
        } else {
            signals.keySet().removeIf(SignalRole::isByNode);
        }
        if (source.rule().ofProcess()) {
            // Its replicas are named for their targets, which kube-state-metrics does not know.
            signals.remove(SignalRole.READY);
        }
        boolean limited = source.ofPods()
                && source.parts().stream()
                        .noneMatch(part -> part instanceof ConfigPart.ResourcePart cpu && cpu.serversAssumed());
        if (limited && !signals.containsKey(SignalRole.REQUEST)) {
            // Kubernetes reserves the whole limit unless a request says less.
            signals.remove(SignalRole.NODE_IDLE);
        }
        return signals;
    }

    private static Stream<Signal> busy(RuleMatch ruleMatch) {
        return ruleMatch.parts().stream()
                .flatMap(part -> Stream.ofNullable(part.signals().get(SignalRole.BUSY)));
    }

    /** Partitions limit a service only if it does nothing but consume. */
    private Optional<Signal> partitions(List<DiscoveredService> consumers) {
        Set<String> topics = consumers.stream()
                .filter(consumer -> consumer.requests().orElseThrow().rule().consumer())
                .filter(consumer ->
                        consumer.equals(service) || service.podOwners().anyMatch(consumer.name()::equals))
                .flatMap(consumer -> consumer.consumerGroups().stream())
                .flatMap(group -> group.topics().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        return Optional.ofNullable(related.ofTopics(topics).get(SignalRole.PARTITIONS));
    }

    /** Nothing says which of several databases a pool leads to, so there must be just one that reports its connections. */
    private Map<SignalRole, Signal> connections() {
        List<ConfigPart.ResourcePart> limits = databases.stream()
                .flatMap(database -> database.resources().keySet().stream())
                .filter(part -> part.name().text().equals(DiscoveryRule.CONNECTIONS))
                .toList();
        Signal limit = limits.size() == 1 ? limits.get(0).signals().get(SignalRole.SERVERS) : null;
        Signal open = limits.size() == 1 ? limits.get(0).signals().get(SignalRole.IN_USE) : null;
        return limit == null || open == null
                ? Map.of()
                : Map.of(SignalRole.CONNECTION_LIMIT, limit, SignalRole.CONNECTIONS_OPEN, open);
    }
}
