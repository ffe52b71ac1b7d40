package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Signal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Everything found under one name: a job, a container, a machine or a call graph. Findings are in the rules' order. */
record Service(String name, String namespace, List<Finding> findings) {
    private static final Pattern DATABASE =
            Pattern.compile("(?i)(.*[-_.])?(db|database|pg|postgres(ql)?|mysql|mariadb)([-_.].*)?");

    /** Where its workloads come from. */
    Optional<Finding> requests() {
        return findings.stream()
                .filter(Finding::hasWorkloads)
                .min(Comparator.<Finding, Boolean>comparing(
                                finding -> finding.rule().consumer())
                        .thenComparing(finding -> finding.rule().proxy()));
    }

    /** A proxy's timing of the requests that the service also times itself. */
    Optional<Finding> proxy() {
        return findings.stream()
                .filter(finding -> finding.rule().proxy() && finding.hasWorkloads())
                .findFirst()
                .filter(proxy -> !requests().orElseThrow().rule().proxy());
    }

    boolean takesRequests() {
        return requests().filter(finding -> !finding.rule().backend()).isPresent();
    }

    boolean isHost() {
        return findings.get(0).rule().host();
    }

    boolean isDatabase() {
        return DATABASE.matcher(name).matches()
                || findings.stream().anyMatch(finding -> finding.rule().backend());
    }

    /** The system that a label puts it in. */
    Optional<String> labelledSystem() {
        return findings.stream()
                .map(finding -> finding.origin().system())
                .filter(system -> !system.isEmpty())
                .findFirst();
    }

    String ownSystem() {
        return labelledSystem().orElse(namespace.isEmpty() || namespace.equals(name) ? name : name + "." + namespace);
    }

    /** A pod can be moved to another node, so a node is no lasting part of its system unless it holds a database's disks. */
    Stream<String> hosts() {
        return findings.stream()
                .filter(finding -> !finding.ofPods() || isDatabase())
                .flatMap(finding -> finding.hosts().stream());
    }

    boolean hasConnectionPool() {
        return findings.stream()
                .anyMatch(finding -> finding.rule().covers().contains(Rule.DATABASES)
                        && !finding.parts().isEmpty());
    }

    /** The findings of the consumer groups that it is a member of. */
    List<Finding> consumerGroups() {
        return findings.stream()
                .filter(finding -> finding.rule().consumer() && finding.hasWorkloads())
                .toList();
    }

    Stream<String> podOwners() {
        return findings.stream()
                .flatMap(finding -> finding.podOwners().stream())
                .distinct();
    }

    /** Under a name that says whose pods it is in, for a system that has another service of its name. */
    Service qualified() {
        return new Service(
                podOwners()
                        .filter(owner -> !owner.equals(name))
                        .findFirst()
                        .map(owner -> owner + "-" + name)
                        .orElse(name),
                namespace,
                findings);
    }

    String expand(String text) {
        return text.replace(Rule.SERVICE, name);
    }

    /** The cores that its runtime can use, where its container is known by other series. The lesser count is the limit. */
    Optional<Signal> runtimeServers(Part.ResourcePart resource, Finding container) {
        return findings.stream()
                .filter(finding ->
                        finding.rule().ofProcess() && !container.rule().ofProcess())
                .flatMap(finding -> finding.parts().stream())
                .filter(part -> part instanceof Part.ResourcePart other
                        && other.name().equals(resource.name())
                        && !other.serversAssumed())
                .flatMap(part -> Stream.ofNullable(part.signals().get(Measure.SERVERS)))
                .findFirst();
    }

    /** Each of its resources, under the rule's name for it, with the first finding that gives it. */
    Map<Part.ResourcePart, Finding> resources() {
        Map<Part.ResourcePart, Finding> resources = new LinkedHashMap<>();
        Map<String, Rule> givenBy = new HashMap<>();
        for (Finding finding : findings) {
            finding.rule().without().forEach(refused -> givenBy.putIfAbsent(refused, finding.rule()));
            for (Part part : finding.parts()) {
                if (part instanceof Part.ResourcePart resource
                        && finding.rule()
                                .equals(givenBy.computeIfAbsent(part.name().text(), unused -> finding.rule()))) {
                    // A program that runs under two pod owners, as with a canary, has the resources of both.
                    Optional<Part.ResourcePart> earlier = resources.keySet().stream()
                            .filter(other -> other.name().equals(part.name()))
                            .findFirst();
                    if (earlier.isEmpty()) {
                        resources.put(resource, finding);
                    } else if (!finding.origin().podOwner().equals(PodOwner.NONE)) {
                        resources.remove(earlier.get());
                        resources.put(PartCopies.joined(earlier.get(), resource), finding);
                    }
                }
            }
        }
        return resources;
    }
}
