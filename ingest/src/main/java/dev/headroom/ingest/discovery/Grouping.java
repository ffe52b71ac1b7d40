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

/**
 * Sorts services into systems.
 *
 * <p>Each service that takes requests is a system, unless a label names one. A service that takes none joins the
 * system whose name its own starts with, or the only system of its namespace, or the only one on its host. A machine
 * joins the systems that run on it.
 */
final class Grouping {
    /** More strangers than this beside one system are more likely a whole cluster than its tiers. */
    private static final int MAX_GUESSED = 12;

    private final Map<String, List<Service>> systems = new TreeMap<>();
    private final Map<String, Set<String>> systemsByNamespace = new HashMap<>();
    private final Map<String, Set<String>> systemsByHost = new HashMap<>();
    private final Map<List<String>, String> systemsByService = new HashMap<>();
    private final List<Service> unplaced = new ArrayList<>();

    Grouping(Collection<Finding> findings) {
        List<Service> services = services(findings);
        for (Service service : services) {
            if (service.takesRequests()) {
                join(service.ownSystem(), service);
                systemsByNamespace
                        .computeIfAbsent(service.namespace(), unused -> new TreeSet<>())
                        .add(service.ownSystem());
                systemsByService.put(List.of(service.namespace(), service.name()), service.ownSystem());
            }
        }
        List<Service> others = services.stream()
                .filter(service -> !service.takesRequests()
                        && (service.requests().isPresent()
                                || !service.resources().isEmpty()))
                .toList();
        Map<String, Long> strangers =
                others.stream().collect(Collectors.groupingBy(Service::namespace, Collectors.counting()));
        for (Service service :
                others.stream().sorted(Comparator.comparing(Service::isHost)).toList()) {
            place(service, strangers.getOrDefault(service.namespace(), 0L) <= MAX_GUESSED);
        }
        Map<String, List<Service>> byName = services.stream().collect(Collectors.groupingBy(Service::name));
        systems.values()
                .forEach(members -> members.addAll(members.stream()
                        .flatMap(service -> service.findings().stream())
                        .flatMap(finding -> finding.members().stream())
                        .flatMap(name ->
                                byName.getOrDefault(name, List.of()).stream().limit(1))
                        .filter(service -> !members.contains(service))
                        .toList()));
        unplaced.removeAll(systems.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
    }

    /** The services of each system, with those whose requests it models first. */
    Map<String, List<Service>> systems() {
        return systems;
    }

    List<Service> unplaced() {
        return unplaced;
    }

    /** A container goes under the name of the service whose own series carry its label, if only one's do. */
    private static List<Service> services(Collection<Finding> findings) {
        Map<List<String>, String> owners = new HashMap<>();
        findings.stream()
                .filter(finding -> finding.hasWorkloads() && finding.rule().ofProcess())
                .forEach(finding -> finding.containers()
                        .forEach(container -> owners.merge(
                                List.of(finding.origin().namespace(), container),
                                finding.origin().service(),
                                (one, other) -> one.equals(other) ? one : container)));
        Map<String, Service> services = new TreeMap<>();
        for (Finding finding : findings) {
            Origin origin = backendOf(finding, findings).orElse(finding).origin();
            String name = origin.labels().containsKey("container")
                    ? owners.getOrDefault(List.of(origin.namespace(), origin.service()), origin.service())
                    : origin.service();
            String key = String.join(
                    "\n",
                    name,
                    origin.namespace(),
                    origin.system(),
                    Boolean.toString(finding.rule().host()));
            services.computeIfAbsent(key, unused -> new Service(name, origin.namespace(), new ArrayList<>()))
                    .findings()
                    .add(finding);
        }
        return List.copyOf(services.values());
    }

    /** The one service that a proxy's finding names, as {@code shop@file} names {@code shop}. */
    private static Optional<Finding> backendOf(Finding proxy, Collection<Finding> findings) {
        if (!proxy.rule().proxy()) {
            return Optional.empty();
        }
        String name = proxy.origin().service().replaceFirst("@[^@]*$", "");
        List<Finding> named = findings.stream()
                .filter(finding ->
                        !finding.rule().proxy() && finding.origin().service().equals(name) && finding.hasWorkloads())
                .toList();
        boolean one = named.stream()
                        .map(finding -> finding.origin().namespace())
                        .distinct()
                        .count()
                == 1;
        return one ? Optional.of(named.get(0)) : Optional.empty();
    }

    private void place(Service service, boolean mayGuess) {
        Set<String> onItsHosts = service.hosts()
                .flatMap(host -> systemsByHost.getOrDefault(host, Set.of()).stream())
                .collect(Collectors.toCollection(TreeSet::new));
        Set<String> neighbours = systemsByNamespace.getOrDefault(service.namespace(), Set.of());
        Optional<String> named = service.labelledSystem().or(() -> byPrefix(service));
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

    private Optional<String> byPrefix(Service service) {
        for (String name = service.name(); !name.isEmpty(); name = name.replaceFirst("[-_]?[^-_]*$", "")) {
            String system = systemsByService.get(List.of(service.namespace(), name));
            if (system != null) {
                return Optional.of(system);
            }
        }
        return Optional.empty();
    }

    private void join(String system, Service service) {
        systems.computeIfAbsent(system, unused -> new ArrayList<>()).add(service);
        service.hosts()
                .forEach(host -> systemsByHost
                        .computeIfAbsent(host, unused -> new TreeSet<>())
                        .add(system));
    }
}
