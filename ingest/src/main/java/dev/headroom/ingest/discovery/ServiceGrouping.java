package dev.headroom.ingest.discovery;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sorts services into systems.
 *
 * <p>Each service that takes requests is a system, unless a label names one. A service that takes none joins the
 * system that it shares pods with, or the one whose name its own starts with, or the only system of its namespace, or the only one on its host. A machine
 * joins the systems that run on it. A database that several services may use is a system of its own, loaded by all of them.
 */
final class ServiceGrouping {
    /** More strangers than this beside one system are more likely a whole cluster than its tiers. */
    private static final int MAX_GUESSED = 12;

    private final Map<String, List<DiscoveredService>> systems = new TreeMap<>();
    private final Map<String, Set<String>> systemsByNamespace = new HashMap<>();
    private final Map<String, Set<String>> systemsByHost = new HashMap<>();
    private final Map<List<String>, String> systemsByService = new HashMap<>();
    private final Map<List<String>, String> systemsByPodOwner = new HashMap<>();
    private final Map<String, List<DiscoveredService>> clientsByDatabase = new TreeMap<>();
    private final List<DiscoveredService> unplaced = new ArrayList<>();

    ServiceGrouping(Collection<RuleMatch> ruleMatches) {
        List<DiscoveredService> services = ServiceResolver.services(ruleMatches);
        for (DiscoveredService service : services) {
            if (service.takesRequests()) {
                join(service.ownSystem(), service);
                systemsByNamespace
                        .computeIfAbsent(service.namespace(), unused -> new TreeSet<>())
                        .add(service.ownSystem());
                systemsByService.put(List.of(service.namespace(), service.name()), service.ownSystem());
                if (service.requests().orElseThrow().rule().proxy()) {
                    systemsByService.putIfAbsent(
                            List.of(service.namespace(), SeriesOrigin.withoutServiceSuffix(service.name())),
                            service.ownSystem());
                }
                service.podOwners()
                        .forEach(owner -> systemsByPodOwner.putIfAbsent(
                                List.of(service.namespace(), owner), service.ownSystem()));
            }
        }
        List<DiscoveredService> others = services.stream()
                .filter(service -> !service.takesRequests()
                        && (service.requests().isPresent()
                                || !service.resources().isEmpty()))
                .toList();
        Map<String, Long> strangers =
                others.stream().collect(Collectors.groupingBy(DiscoveredService::namespace, Collectors.counting()));
        for (DiscoveredService service : others.stream()
                .sorted(Comparator.comparing(DiscoveredService::isHost).thenComparing(other -> !other.isDatabase()))
                .toList()) {
            place(service, strangers.getOrDefault(service.namespace(), 0L) <= MAX_GUESSED);
        }
        Map<String, List<DiscoveredService>> byName =
                services.stream().collect(Collectors.groupingBy(DiscoveredService::name));
        systems.values()
                .forEach(members -> members.addAll(members.stream()
                        .flatMap(service -> service.ruleMatches().stream())
                        .flatMap(ruleMatch -> ruleMatch.members().stream())
                        .flatMap(name ->
                                byName.getOrDefault(name, List.of()).stream().limit(1))
                        .filter(service -> !members.contains(service))
                        .toList()));
        unplaced.removeAll(systems.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
    }

    /** The services of each system, with those whose requests it models first. */
    Map<String, List<DiscoveredService>> systems() {
        return systems;
    }

    List<DiscoveredService> unplaced() {
        return unplaced;
    }

    /** By the name of its system, each database that several services share, with those services. */
    Map<String, List<DiscoveredService>> clientsByDatabase() {
        return clientsByDatabase;
    }

    /** The services of its namespace that have a connection pool; all that take requests, if fewer than two do. */
    private List<DiscoveredService> possibleClients(DiscoveredService database) {
        List<DiscoveredService> neighbours = systemsByNamespace.getOrDefault(database.namespace(), Set.of()).stream()
                .flatMap(system -> systems.getOrDefault(system, List.of()).stream())
                .filter(DiscoveredService::takesRequests)
                .toList();
        List<DiscoveredService> pooled =
                neighbours.stream().filter(DiscoveredService::hasConnectionPool).toList();
        return pooled.size() > 1 ? pooled : neighbours.size() <= MAX_GUESSED ? neighbours : List.of();
    }

    private void place(DiscoveredService service, boolean mayGuess) {
        Set<String> onItsHosts = service.hosts()
                .flatMap(host -> systemsByHost.getOrDefault(host, Set.of()).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        Set<String> neighbours = systemsByNamespace.getOrDefault(service.namespace(), Set.of());
        Optional<String> named = service.labelledSystem()
                .or(() -> service.podOwners()
                        .flatMap(owner -> Stream.ofNullable(systemsByPodOwner.get(List.of(service.namespace(), owner))))
                        .findFirst())
                .or(() -> Stream.concat(service.podOwners(), Stream.of(service.name()))
                        .flatMap(name -> byPrefix(service.namespace(), name).stream())
                        .findFirst());
        List<DiscoveredService> clients =
                named.isEmpty() && service.isDatabase() && neighbours.size() > 1 ? possibleClients(service) : List.of();
        if (!clients.isEmpty()) {
            clientsByDatabase.put(service.ownSystem(), clients);
            join(service.ownSystem(), service);
            service.podOwners()
                    .forEach(owner ->
                            systemsByPodOwner.putIfAbsent(List.of(service.namespace(), owner), service.ownSystem()));
            return;
        }
        Set<String> chosen;
        if (named.isPresent()) {
            chosen = systems.containsKey(named.get()) ? Set.of(named.get()) : Set.of();
        } else if (service.isHost() && !onItsHosts.isEmpty()) {
            chosen = onItsHosts;
        } else if (neighbours.size() == 1 && mayGuess) {
            chosen = neighbours;
        } else {
            chosen = onItsHosts.size() == 1 && service.namespace().isEmpty() ? onItsHosts : Set.of();
        }
        chosen.forEach(system -> join(system, service));
        if (chosen.isEmpty() && service.requests().isPresent()) {
            join(service.ownSystem(), service);
        } else if (chosen.isEmpty()) {
            unplaced.add(service);
        }
    }

    private Optional<String> byPrefix(String namespace, String whole) {
        for (String name = whole; !name.isEmpty(); name = name.replaceFirst("[-_]?[^-_]*$", "")) {
            String system = systemsByService.get(List.of(namespace, name));
            if (system != null) {
                return Optional.of(system);
            }
        }
        return Optional.empty();
    }

    private void join(String system, DiscoveredService service) {
        systems.computeIfAbsent(system, unused -> new ArrayList<>()).add(service);
        service.hosts()
                .forEach(host -> systemsByHost
                        .computeIfAbsent(host, unused -> new TreeSet<>())
                        .add(system));
    }
}
