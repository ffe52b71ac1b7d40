package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SystemConfig;
import dev.headroom.contracts.config.Template;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One discovered system: its parts, and what a person should know about them. */
final class Draft {
    private static final String THREADS = Rule.SERVICE + "-threads";

    private final List<Service> members;
    private final RelatedSeries related;

    /** By the name of its system, each database that it shares with other services. */
    private final Map<String, List<Service>> sharedDatabases = new TreeMap<>();

    private final @Nullable Double cores;
    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final Map<String, Set<String>> recognised = new LinkedHashMap<>();
    private final Set<String> cautions = new LinkedHashSet<>();

    /** @param cores those of each process whose metrics do not say; null where the user has not said either */
    Draft(String name, Grouping grouping, RelatedSeries related, @Nullable Double cores) {
        List<Service> found = grouping.systems().getOrDefault(name, List.of());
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
        List<Service> clients = grouping.clientsByDatabase().getOrDefault(name, List.of());
        this.cores = cores;
        List<Service> fronts = members.stream()
                .filter(service ->
                        service.takesRequests() && service.ownSystem().equals(name))
                .toList();
        Optional<Service> graph = fronts.stream()
                .filter(service -> !service.requests().orElseThrow().members().isEmpty())
                .findFirst();
        List<Service> sources = graph.map(List::of).orElse(fronts.isEmpty() ? members.subList(0, 1) : fronts);
        if (!clients.isEmpty()) {
            clients.forEach(this::addClient);
            members.forEach(this::addResources);
            cautions.add("It is taken to be the database of "
                    + clients.stream().map(Service::name).collect(Collectors.joining(", "))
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
        if (parts.values().stream().noneMatch(Part.ResourcePart.class::isInstance)) {
            cautions.add("No CPU, disk or pool was found for it. Add its process metrics, cAdvisor or node_exporter.");
        }
    }

    SystemConfig config(@Nullable Duration window) {
        SystemConfig usual = SystemConfig.of(window, List.copyOf(parts.values()));
        Stream<String> copies = members.stream()
                .flatMap(service -> service.findings().stream())
                .flatMap(finding -> finding.copyLabels().stream());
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

    private void addRequests(Service service, boolean prefixed) {
        service.consumerGroups().forEach(group -> addMessages(service, group, prefixed));
        Finding finding = service.requests().orElseThrow();
        for (Part part : finding.rule().consumer() ? List.<Part>of() : finding.parts()) {
            if (part instanceof Part.ServicePart) {
                add(service, finding, part, "");
            } else if (part instanceof Part.WorkloadPart) {
                add(service, finding, part, prefixed ? service.name() + " " : "");
                if (!part.signals().containsKey(Measure.TIME_SPENT)
                        && !part.signals().containsKey(Measure.RESPONSE_TIME)) {
                    cautions.add("No response times were found for " + service.name()
                            + ", so projected ones cannot be checked.");
                } else if (!part.signals().containsKey(Measure.BUCKETS)) {
                    cautions.add("No histogram buckets were found for " + service.name()
                            + ", so percentiles cannot be checked.");
                }
            }
        }
    }

    private void addMessages(Service service, Finding group, boolean prefixed) {
        for (Part part : group.parts()) {
            Map<Measure, Signal> signals = new EnumMap<>(part.signals());
            Signal arrivals = related.ofTopics(group.topics()).get(Measure.ARRIVALS);
            if (arrivals != null && signals.containsKey(Measure.LAG)) {
                signals.put(Measure.ARRIVALS, arrivals);
            } else {
                signals.keySet().removeAll(Set.of(Measure.ARRIVALS, Measure.LAG));
            }
            String prefix = service.consumerGroups().size() > 1
                    ? group.origin().service() + " "
                    : prefixed ? service.name() + " " : "";
            add(service, group, PartCopies.with(part, part.name(), signals), prefix);
        }
    }

    /** All of a service's requests are one workload of its database. Their response times are mostly spent elsewhere, and are left out. */
    private void addClient(Service client) {
        Finding requests = client.requests().orElseThrow();
        for (Part part : requests.parts()) {
            Signal completions = part.signals().get(Measure.COMPLETIONS);
            if (completions != null) {
                add(
                        client,
                        requests,
                        PartCopies.with(part, new Template(client.name()), Map.of(Measure.COMPLETIONS, completions)),
                        "");
            }
        }
    }

    private void addResources(Service service) {
        List<Service> databases = Stream.concat(
                        members.stream(), sharedDatabases.values().stream().flatMap(List::stream))
                .filter(Service::isDatabase)
                .toList();
        List<Service> consumers = members.stream()
                .filter(member -> !member.consumerGroups().isEmpty())
                .toList();
        DeploymentSignals deployment = new DeploymentSignals(related, service, databases);
        service.resources().forEach((resource, finding) -> {
            List<String> wanted =
                    resource.kind() == Resource.Kind.POOL ? finding.rule().covers() : List.of();
            List<String> covers = Stream.concat(wanted.stream(), resource.covers().stream())
                    .flatMap(name -> covered(service, name))
                    .toList();
            Part.ResourcePart found = deployment.addTo(
                    withReplicaRequests(service, PartCopies.covering(resource, covers)), finding, consumers);
            Part.ResourcePart part = service.runtimeServers(resource, finding)
                    .map(most -> PartCopies.adding(found, Measure.SERVERS_AT_MOST, most))
                    .orElse(found);
            if (part.serversAssumed() && cores != null) {
                add(service, finding, PartCopies.withCores(part, cores), "");
                cautions.remove(service.expand(finding.rule().caution()));
            } else {
                add(service, finding, part, "");
            }
        });
    }

    private static Part.ResourcePart withReplicaRequests(Service service, Part.ResourcePart resource) {
        return service.requests()
                .filter(finding -> finding.rule().ofProcess()
                        && finding.replicated()
                        && !resource.replica().isPlain())
                .flatMap(finding -> finding.requestSignal(Measure.COMPLETIONS))
                .map(signal -> PartCopies.adding(resource, Measure.REPLICA_COMPLETIONS, signal))
                .orElse(resource);
    }

    /** What a proxy times and the service does not is the wait for a thread, from which their number is learned. */
    private void addThreads(Service service) {
        Finding proxy = service.proxy().orElse(null);
        Optional<Signal> held = service.requests().orElseThrow().requestSignal(Measure.TIME_SPENT);
        Optional<Signal> whole = service.proxy().flatMap(finding -> finding.requestSignal(Measure.TIME_SPENT));
        if (proxy == null || held.isEmpty() || whole.isEmpty()) {
            return;
        }
        Map<Measure, Signal> signals = new EnumMap<>(Map.of(Measure.BUSY, held.get(), Measure.PROXY_TIME, whole.get()));
        proxy.requestSignal(Measure.COMPLETIONS).ifPresent(count -> signals.put(Measure.OPERATIONS, count));
        List<String> covers = service.resources().keySet().stream()
                .map(part -> part.name().text())
                .filter(name -> !name.equals(THREADS))
                .map(service::expand)
                .toList();
        add(
                service,
                proxy,
                new Part.ResourcePart(
                        new Template(THREADS),
                        signals,
                        Resource.Kind.POOL,
                        Resource.Scheduling.PROCESSOR_SHARING,
                        covers,
                        true,
                        Template.NONE,
                        Template.NONE),
                "");
    }

    private Stream<String> covered(Service owner, String name) {
        if (!name.equals(Rule.DATABASES)) {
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

    private void add(Service service, Finding finding, Part part, String prefix) {
        Template name = new Template(prefix + service.expand(part.name().text()));
        parts.putIfAbsent(part.section() + "." + name.text(), PartCopies.with(part, name, part.signals()));
        recognised
                .computeIfAbsent(service.name(), unused -> new LinkedHashSet<>())
                .add(finding.rule().title());
        if (!finding.rule().caution().isEmpty()) {
            cautions.add(service.expand(finding.rule().caution()));
        }
    }
}
