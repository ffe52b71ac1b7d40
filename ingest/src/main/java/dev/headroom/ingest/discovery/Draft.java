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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One discovered system: its parts, and what a person should know about them. */
final class Draft {
    private static final String THREADS = Rule.SERVICE + "-threads";

    private final List<Service> members;
    private final Grouping grouping;
    private final @Nullable Double cores;
    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final Map<String, Set<String>> recognised = new LinkedHashMap<>();
    private final Set<String> cautions = new LinkedHashSet<>();

    /** @param cores those of each process whose metrics do not say; null where the user has not said either */
    Draft(String name, Grouping grouping, @Nullable Double cores) {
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
        this.grouping = grouping;
        this.cores = cores;
        List<Service> fronts = members.stream()
                .filter(service ->
                        service.takesRequests() && service.ownSystem().equals(name))
                .toList();
        Optional<Service> graph = fronts.stream()
                .filter(service -> !service.requests().orElseThrow().members().isEmpty())
                .findFirst();
        List<Service> sources = graph.map(List::of).orElse(fronts.isEmpty() ? members.subList(0, 1) : fronts);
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
                usual.parts());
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
        Finding finding = service.requests().orElseThrow();
        for (Part part : finding.parts()) {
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

    private void addResources(Service service) {
        service.resources().forEach((resource, finding) -> {
            List<String> wanted =
                    resource.kind() == Resource.Kind.POOL ? finding.rule().covers() : List.of();
            List<String> covers = Stream.concat(wanted.stream(), resource.covers().stream())
                    .flatMap(name -> covered(service, name))
                    .toList();
            Part.ResourcePart found =
                    withAutoscaler(service, withReplicaRequests(service, PartCopies.covering(resource, covers)));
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

    private Part.ResourcePart withAutoscaler(Service service, Part.ResourcePart resource) {
        return grouping.maxReplicas(service)
                .filter(most -> !resource.replica().isPlain())
                .map(most -> PartCopies.adding(resource, Measure.MAX_REPLICAS, most))
                .orElse(resource);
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
