package dev.headroom.ingest.discovery;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Gathers findings into services: a program's own series, its container's, and what a proxy in front of it counts. */
final class ServiceNames {
    /** They may carry the scrapes of the program beside them, but are never that program. */
    private static final Set<String> MESH_PROXIES = Set.of("istio-proxy", "linkerd-proxy");

    private record Container(String namespace, String podOwner, String name) {}

    /** The service whose own series come from a container; the container's name where several services' do. */
    private final Map<Container, String> programs = new HashMap<>();

    /** By name, the findings of services that count their own requests. */
    private final Map<String, List<Finding>> backends;

    /** By the name of a program or of its pods' owner, the findings that a consumer group of that name would belong with. */
    private final Map<String, List<Finding>> consumers = new HashMap<>();

    private ServiceNames(Collection<Finding> findings) {
        backends = findings.stream()
                .filter(finding -> !finding.rule().proxy() && finding.hasWorkloads())
                .collect(Collectors.groupingBy(finding -> finding.origin().service()));
        for (Finding finding : findings) {
            if (finding.ofPods() || finding.rule().ofProcess()) {
                consumers
                        .computeIfAbsent(
                                finding.ofPods()
                                        ? finding.origin().podOwner().name()
                                        : finding.origin().service(),
                                unused -> new ArrayList<>())
                        .add(finding);
            }
            if (finding.rule().ofProcess() && !finding.parts().isEmpty()) {
                finding.containers().stream()
                        .filter(container -> !MESH_PROXIES.contains(container))
                        .forEach(container -> claim(finding, container));
            }
        }
    }

    static List<Service> services(Collection<Finding> findings) {
        ServiceNames names = new ServiceNames(findings);
        Map<String, Service> services = new TreeMap<>();
        for (Finding finding : findings) {
            Origin origin = finding.rule().consumer()
                    ? names.memberOf(finding.origin())
                    : names.backendOf(finding).orElse(finding).origin();
            Optional<String> program = names.programIn(origin);
            String name = program.orElse(origin.service());
            // Containers of one name in the pods of different owners are different programs.
            String owner = program.isPresent() ? "" : origin.podOwner().name();
            String key = String.join(
                    "\n",
                    name,
                    origin.namespace(),
                    origin.system(),
                    Boolean.toString(finding.rule().host()),
                    owner);
            services.computeIfAbsent(key, unused -> new Service(name, origin.namespace(), new ArrayList<>()))
                    .findings()
                    .add(finding);
        }
        return List.copyOf(services.values());
    }

    /** Where a consumer group runs: in the one namespace that has a program of its name, or of a name that its own starts with. */
    private Origin memberOf(Origin group) {
        for (String name = group.service().replaceAll("[._]", "-");
                !name.isEmpty();
                name = name.replaceFirst("-?[^-]*$", "")) {
            List<Origin> members = consumers.getOrDefault(name, List.of()).stream()
                    .map(Finding::origin)
                    .toList();
            if (members.stream().map(Origin::namespace).distinct().count() == 1) {
                return new Origin(
                        name, members.get(0).namespace(), members.get(0).system(), Map.of(), PodOwner.NONE);
            }
        }
        return group;
    }

    private void claim(Finding finding, String container) {
        for (String owner : finding.podOwners().isEmpty() ? Set.of("") : finding.podOwners()) {
            programs.merge(
                    new Container(finding.origin().namespace(), owner, container),
                    finding.origin().service(),
                    (one, other) -> one.equals(other) ? one : container);
        }
    }

    private Optional<String> programIn(Origin origin) {
        if (!origin.labels().containsKey("container")) {
            return Optional.empty();
        }
        String container = origin.service();
        boolean namesake = backends.getOrDefault(container, List.of()).stream()
                .anyMatch(backend -> backend.origin().namespace().equals(origin.namespace())
                        && (backend.podOwners().isEmpty()
                                || backend.podOwners()
                                        .contains(origin.podOwner().name())));
        return Optional.ofNullable(programs.get(
                        new Container(origin.namespace(), origin.podOwner().name(), container)))
                .or(() -> Optional.ofNullable(programs.get(new Container(origin.namespace(), "", container))))
                .or(() -> namesake ? Optional.of(container) : Optional.empty());
    }

    /** The one service that a proxy's finding names. Traefik says {@code shop@file}, and not in which namespace. */
    private Optional<Finding> backendOf(Finding proxy) {
        if (!proxy.rule().proxy()) {
            return Optional.empty();
        }
        String name = proxy.origin().service().replaceFirst("@[^@]*$", "");
        List<Finding> named = backends.getOrDefault(name, List.of()).stream()
                .filter(backend -> !name.equals(proxy.origin().service())
                        || backend.origin().namespace().equals(proxy.origin().namespace()))
                .toList();
        boolean one = named.stream()
                        .map(backend -> backend.origin().namespace())
                        .distinct()
                        .count()
                == 1;
        return one ? Optional.of(named.get(0)) : Optional.empty();
    }
}
