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

/** Gathers matches into services: a program's own series, its container's, and what a proxy in front of it counts. */
final class ServiceResolver {
    /** They may carry the scrapes of the program beside them, but are never that program. */
    private static final Set<String> MESH_PROXIES = Set.of("istio-proxy", "linkerd-proxy");

    private record Container(String namespace, String podOwner, String name) {}

    /** The service whose own series come from a container; the container's name where several services' do. */
    private final Map<Container, String> programs = new HashMap<>();

    /** By name, the matches of services that count their own requests. */
    private final Map<String, List<RuleMatch>> backends;

    /** By the name of a program or of its pods' owner, the matches that a consumer group of that name would belong with. */
    private final Map<String, List<RuleMatch>> consumers = new HashMap<>();

    private ServiceResolver(Collection<RuleMatch> ruleMatches) {
        backends = ruleMatches.stream()
                .filter(ruleMatch -> !ruleMatch.rule().proxy() && ruleMatch.hasWorkloads())
                .collect(Collectors.groupingBy(ruleMatch -> ruleMatch.origin().service()));
        for (RuleMatch ruleMatch : ruleMatches) {
            if (ruleMatch.ofPods() || ruleMatch.rule().ofProcess()) {
                consumers
                        .computeIfAbsent(
                                ruleMatch.ofPods()
                                        ? ruleMatch.origin().podOwner().name()
                                        : ruleMatch.origin().service(),
                                unused -> new ArrayList<>())
                        .add(ruleMatch);
            }
            if (ruleMatch.rule().ofProcess() && !ruleMatch.parts().isEmpty()) {
                ruleMatch.containers().stream()
                        .filter(container -> !MESH_PROXIES.contains(container))
                        .forEach(container -> claim(ruleMatch, container));
            }
        }
    }

    static List<DiscoveredService> services(Collection<RuleMatch> ruleMatches) {
        ServiceResolver names = new ServiceResolver(ruleMatches);
        Map<String, DiscoveredService> services = new TreeMap<>();
        for (RuleMatch ruleMatch : ruleMatches) {
            SeriesOrigin origin = ruleMatch.rule().consumer()
                    ? names.memberOf(ruleMatch.origin())
                    : names.backendOf(ruleMatch).orElse(ruleMatch).origin();
            Optional<String> program = names.programIn(origin);
            String name = program.orElse(origin.service());
            // Containers of one name in the pods of different owners are different programs.
            String owner = program.isPresent() ? "" : origin.podOwner().name();
            String key = String.join(
                    "\n",
                    name,
                    origin.namespace(),
                    origin.system(),
                    Boolean.toString(ruleMatch.rule().host()),
                    owner);
            services.computeIfAbsent(key, unused -> new DiscoveredService(name, origin.namespace(), new ArrayList<>()))
                    .ruleMatches()
                    .add(ruleMatch);
        }
        return List.copyOf(services.values());
    }

    /** Where a consumer group runs: in the one namespace that has a program of its name, or of a name that its own starts with. */
    private SeriesOrigin memberOf(SeriesOrigin group) {
        for (String name = group.service().replaceAll("[._]", "-");
                !name.isEmpty();
                name = name.replaceFirst("-?[^-]*$", "")) {
            List<SeriesOrigin> members = consumers.getOrDefault(name, List.of()).stream()
                    .map(RuleMatch::origin)
                    .toList();
            if (members.stream().map(SeriesOrigin::namespace).distinct().count() == 1) {
                return new SeriesOrigin(
                        name, members.get(0).namespace(), members.get(0).system(), Map.of(), PodOwner.NONE);
            }
        }
        return group;
    }

    private void claim(RuleMatch ruleMatch, String container) {
        for (String owner : ruleMatch.podOwners().isEmpty() ? Set.of("") : ruleMatch.podOwners()) {
            programs.merge(
                    new Container(ruleMatch.origin().namespace(), owner, container),
                    ruleMatch.origin().service(),
                    (one, other) -> one.equals(other) ? one : container);
        }
    }

    private Optional<String> programIn(SeriesOrigin origin) {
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

    /** The one service that a proxy's match names. Traefik says {@code shop@file}, and not in which namespace. */
    private Optional<RuleMatch> backendOf(RuleMatch proxy) {
        if (!proxy.rule().proxy()) {
            return Optional.empty();
        }
        String name = proxy.origin().service().replaceFirst("@[^@]*$", "");
        List<RuleMatch> named =
                backends
                        .getOrDefault(name, backends.getOrDefault(SeriesOrigin.withoutServiceSuffix(name), List.of()))
                        .stream()
                        .filter(backend -> !name.equals(proxy.origin().service())
                                || backend.origin()
                                        .namespace()
                                        .equals(proxy.origin().namespace()))
                        .toList();
        boolean one = named.stream()
                        .map(backend -> backend.origin().namespace())
                        .distinct()
                        .count()
                == 1;
        return one ? Optional.of(named.get(0)) : Optional.empty();
    }
}
