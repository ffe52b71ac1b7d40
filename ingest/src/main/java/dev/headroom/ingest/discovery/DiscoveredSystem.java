package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.NameTemplate;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.config.SystemConfig;
import dev.headroom.queueing.model.Resource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One discovered system: its parts, and what a person should know about them. */
final class DiscoveredSystem {
    private static final String THREADS = DiscoveryRule.SERVICE + "-threads";

    private final List<DiscoveredService> members;
    private final RelatedSeries related;

    /** By the name of its system, each database that it shares with other services. */
    private final Map<String, List<DiscoveredService>> sharedDatabases = new TreeMap<>();

    private final @Nullable Double cores;
    private final Map<String, ConfigPart> parts = new LinkedHashMap<>();
    private final Map<String, Set<String>> recognised = new LinkedHashMap<>();
    private final Set<String> cautions = new LinkedHashSet<>();

    /** @param cores those of each process whose metrics do not say; null where the user has not said either */
    DiscoveredSystem(String name, ServiceGrouping grouping, RelatedSeries related, @Nullable Double cores) {
        List<DiscoveredService> found = grouping.systems().getOrDefault(name, List.of());
        this.members = found.stream()
                .map(service -> !service.takesRequests()
                                && found.stream()
                                                .filter(other -> other.name().equals(service.name()))
                                                .count()
                                        > 1
                        ? service.qualified()
                        : service)
                .toList();
        this.related = related;
        grouping.clientsByDatabase().forEach((database, clients) -> {
            if (clients.stream()
                    .anyMatch(client ->
                            client.hasConnectionPool() && client.ownSystem().equals(name))) {
                sharedDatabases.put(database, grouping.systems().getOrDefault(database, List.of()));
            }
        });
        List<DiscoveredService> clients = grouping.clientsByDatabase().getOrDefault(name, List.of());
        this.cores = cores;
        List<DiscoveredService> fronts = withoutProxiesInFront(members.stream()
                .filter(service ->
                        service.takesRequests() && service.ownSystem().equals(name))
                .toList());
        Optional<DiscoveredService> graph = fronts.stream()
                .filter(service -> !service.requests().orElseThrow().members().isEmpty())
                .findFirst();
        List<DiscoveredService> sources = graph.map(List::of).orElse(fronts.isEmpty() ? members.subList(0, 1) : fronts);
        if (!clients.isEmpty()) {
            clients.forEach(this::addClient);
            members.forEach(this::addResources);
            cautions.add("It is taken to be the database of "
                    + clients.stream().map(DiscoveredService::name).collect(Collectors.joining(", "))
                    + ", and its load is counted in their requests.");
            return;
        }
        sources.forEach(service -> addRequests(service, sources.size() > 1));
        members.forEach(this::addResources);
        if (sources.size() == 1) {
            addThreads(sources.get(0));
        }
        if (sources.size() > 1) {
            cautions.add(
                    "The requests of all these services count as arrivals. If one only answers the others, delete its workloads.");
        }
        if (parts.values().stream().noneMatch(ConfigPart.ResourcePart.class::isInstance)) {
            cautions.add("No CPU, disk or pool was found for it. Add its process metrics, cAdvisor or node_exporter.");
        }
    }

    /** A proxy and the services behind it count the same requests, and the services know more of them. */
    private static List<DiscoveredService> withoutProxiesInFront(List<DiscoveredService> services) {
        List<DiscoveredService> behind = services.stream()
                .filter(service -> !service.requests().orElseThrow().rule().edge())
                .toList();
        return behind.isEmpty() ? services : behind;
    }

    /** The clusters that it runs in, where there are several. A label that only requests have is the program's own. */
    Set<String> clusters() {
        Set<String> ofResources = members.stream()
                .flatMap(service -> service.resources().values().stream())
                .flatMap(ruleMatch -> ruleMatch.clusters().stream())
                .collect(Collectors.toSet());
        Set<String> clusters = members.stream()
                .flatMap(service -> service.requests().stream())
                .flatMap(ruleMatch -> ruleMatch.clusters().stream())
                .filter(ofResources::contains)
                .collect(Collectors.toCollection(TreeSet::new));
        return clusters.size() > 1 ? clusters : Set.of();
    }

    SystemConfig config(@Nullable Duration window) {
        SystemConfig usual = SystemConfig.of(window, List.copyOf(parts.values()));
        Stream<String> copies = members.stream()
                .flatMap(service -> service.ruleMatches().stream())
                .flatMap(ruleMatch -> ruleMatch.copyLabels().stream());
        return new SystemConfig(
                window,
                usual.lateness(),
                usual.shards(),
                Stream.concat(usual.replicaLabels().stream(), copies).distinct().toList(),
                usual.parts(),
                List.of(),
                List.copyOf(sharedDatabases.keySet()));
    }

    /** A line for each service, and one for each thing that is missing or assumed. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        recognised.forEach(
                (service, titles) -> notes.add("Found on " + service + ": " + String.join("; ", titles) + "."));
        notes.addAll(cautions);
        return notes;
    }

    private void addRequests(DiscoveredService service, boolean prefixed) {
        service.consumerGroups().forEach(group -> addMessages(service, group, prefixed));
        RuleMatch ruleMatch = service.requests().orElseThrow();
        for (ConfigPart part : ruleMatch.rule().consumer() ? List.<ConfigPart>of() : ruleMatch.parts()) {
            if (part instanceof ConfigPart.ServicePart) {
                add(service, ruleMatch, part, "");
            } else if (part instanceof ConfigPart.WorkloadPart) {
                Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);
                signals.putAll(part.signals());
                if (ruleMatch.workloadNames().size() == 1) {
                    service.completions().ifPresent(count -> signals.put(SignalRole.COMPLETIONS, count));
                }
                add(
                        service,
                        ruleMatch,
                        ConfigPartEdits.with(part, part.name(), signals),
                        prefixed ? service.name() + " " : "");
                if (!part.signals().containsKey(SignalRole.TIME_SPENT)
                        && !part.signals().containsKey(SignalRole.RESPONSE_TIME)) {
                    cautions.add("No response times were found for " + service.name()
                            + ", so projected ones cannot be checked.");
                } else if (!part.signals().containsKey(SignalRole.BUCKETS)) {
                    cautions.add("No histogram buckets were found for " + service.name()
                            + ", so percentiles cannot be checked.");
                }
            }
        }
    }

    private void addMessages(DiscoveredService service, RuleMatch group, boolean prefixed) {
        for (ConfigPart part : group.parts()) {
            Map<SignalRole, Signal> signals = new EnumMap<>(part.signals());
            Signal arrivals = related.ofTopics(group.topics()).get(SignalRole.ARRIVALS);
            if (arrivals != null && signals.containsKey(SignalRole.LAG)) {
                signals.put(SignalRole.ARRIVALS, arrivals);
            } else {
                signals.keySet().removeAll(Set.of(SignalRole.ARRIVALS, SignalRole.LAG));
            }
            String prefix = service.consumerGroups().size() > 1
                    ? group.origin().service() + " "
                    : prefixed ? service.name() + " " : "";
            add(service, group, ConfigPartEdits.with(part, part.name(), signals), prefix);
        }
    }

    /** All of a service's requests are one workload of its database. Their response times are mostly spent elsewhere, and are left out. */
    private void addClient(DiscoveredService client) {
        RuleMatch requests = client.requests().orElseThrow();
        for (ConfigPart part : requests.parts()) {
            Signal completions = part.signals().get(SignalRole.COMPLETIONS);
            if (completions != null) {
                add(
                        client,
                        requests,
                        ConfigPartEdits.with(
                                part, new NameTemplate(client.name()), Map.of(SignalRole.COMPLETIONS, completions)),
                        "");
            }
        }
    }

    private void addResources(DiscoveredService service) {
        List<DiscoveredService> databases = Stream.concat(
                        members.stream(), sharedDatabases.values().stream().flatMap(List::stream))
                .filter(DiscoveredService::isDatabase)
                .toList();
        List<DiscoveredService> consumers = members.stream()
                .filter(member -> !member.consumerGroups().isEmpty())
                .toList();
        DeploymentSignals deployment = new DeploymentSignals(related, service, databases);
        service.resources().forEach((resource, ruleMatch) -> {
            List<String> wanted =
                    resource.kind() == Resource.Kind.POOL ? ruleMatch.rule().covers() : List.of();
            List<String> covers = Stream.concat(wanted.stream(), resource.covers().stream())
                    .flatMap(name -> covered(service, name))
                    .toList();
            ConfigPart.ResourcePart found = deployment.addTo(
                    withReplicaRequests(service, ConfigPartEdits.covering(resource, covers)), ruleMatch, consumers);
            ConfigPart.ResourcePart part = service.runtimeServers(resource, ruleMatch)
                    .map(most -> ConfigPartEdits.adding(found, SignalRole.SERVERS_AT_MOST, most))
                    .orElse(found);
            if (part.serversAssumed() && cores != null) {
                add(service, ruleMatch, ConfigPartEdits.withCores(part, cores), "");
                cautions.remove(service.expand(ruleMatch.rule().caution()));
            } else {
                add(service, ruleMatch, part, "");
            }
        });
    }

    private static ConfigPart.ResourcePart withReplicaRequests(
            DiscoveredService service, ConfigPart.ResourcePart resource) {
        return service.requests()
                .filter(ruleMatch -> ruleMatch.rule().ofProcess()
                        && ruleMatch.replicated()
                        && !resource.replica().isPlain())
                .flatMap(ruleMatch -> service.completions())
                .map(signal -> ConfigPartEdits.adding(resource, SignalRole.REPLICA_COMPLETIONS, signal))
                .orElse(resource);
    }

    /** What a proxy times and the service does not is the wait for a thread, from which their number is learned. */
    private void addThreads(DiscoveredService service) {
        RuleMatch proxy = service.proxy().orElse(null);
        Optional<Signal> held = service.requests().orElseThrow().requestSignal(SignalRole.TIME_SPENT);
        Optional<Signal> whole = service.proxy().flatMap(ruleMatch -> ruleMatch.requestSignal(SignalRole.TIME_SPENT));
        if (proxy == null || held.isEmpty() || whole.isEmpty()) {
            return;
        }
        Map<SignalRole, Signal> signals =
                new EnumMap<>(Map.of(SignalRole.BUSY, held.get(), SignalRole.PROXY_TIME, whole.get()));
        proxy.requestSignal(SignalRole.COMPLETIONS).ifPresent(count -> signals.put(SignalRole.OPERATIONS, count));
        List<String> covers = service.resources().keySet().stream()
                .map(part -> part.name().text())
                .filter(name -> !name.equals(THREADS))
                .map(service::expand)
                .toList();
        add(
                service,
                proxy,
                new ConfigPart.ResourcePart(
                        new NameTemplate(THREADS),
                        signals,
                        Resource.Kind.POOL,
                        Resource.Scheduling.PROCESSOR_SHARING,
                        covers,
                        true,
                        NameTemplate.NONE,
                        NameTemplate.NONE),
                "");
    }

    private Stream<String> covered(DiscoveredService owner, String name) {
        if (!name.equals(DiscoveryRule.DATABASES)) {
            return owner.resources().keySet().stream()
                    .map(part -> part.name().text())
                    .filter(name::equals)
                    .map(owner::expand);
        }
        return members.stream()
                .filter(service -> service.isDatabase() && !service.takesRequests() && !service.equals(owner))
                .flatMap(service -> service.resources().keySet().stream()
                        .filter(part -> part.kind() == Resource.Kind.QUEUE)
                        .map(part -> service.expand(part.name().text())));
    }

    private void add(DiscoveredService service, RuleMatch ruleMatch, ConfigPart part, String prefix) {
        NameTemplate name = new NameTemplate(prefix + service.expand(part.name().text()));
        parts.putIfAbsent(part.section() + "." + name.text(), ConfigPartEdits.with(part, name, part.signals()));
        recognised
                .computeIfAbsent(service.name(), unused -> new LinkedHashSet<>())
                .add(ruleMatch.rule().title());
        if (!ruleMatch.rule().caution().isEmpty()) {
            cautions.add(service.expand(ruleMatch.rule().caution()));
        }
    }
}
