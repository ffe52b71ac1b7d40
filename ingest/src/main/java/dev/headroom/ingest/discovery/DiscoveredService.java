package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Everything found under one name: a job, a container, a machine or a call graph. Matches are in the rules' order. */
record DiscoveredService(String name, String namespace, List<RuleMatch> ruleMatches) {
    private static final Pattern DATABASE =
            Pattern.compile("(?i)(.*[-_.])?(db|database|pg|postgres(ql)?|mysql|mariadb)([-_.].*)?");

    /** Where its workloads come from. */
    Optional<RuleMatch> requests() {
        return ruleMatches.stream()
                .filter(RuleMatch::hasWorkloads)
                .min(Comparator.<RuleMatch, Boolean>comparing(
                                ruleMatch -> ruleMatch.rule().consumer())
                        .thenComparing(ruleMatch -> ruleMatch.rule().proxy()));
    }

    /**
     * What counts its requests. Many libraries put the status on a counter and leave it off the histogram beside it, and only that
     * counter tells failures from work.
     */
    Optional<Signal> completions() {
        return requests()
                .flatMap(timer -> ruleMatches.stream()
                        .filter(counter -> !timer.hasStatuses()
                                && counter.hasStatuses()
                                && counter.rule().ofProcess()
                                && timer.rule().ofProcess()
                                && counter.requestSignal(SignalRole.TIME_SPENT).isEmpty()
                                && counter.workloadNames().equals(timer.workloadNames()))
                        .findFirst()
                        .orElse(timer)
                        .requestSignal(SignalRole.COMPLETIONS));
    }

    /** A proxy's timing of the requests that the service also times itself. */
    Optional<RuleMatch> proxy() {
        return ruleMatches.stream()
                .filter(ruleMatch -> ruleMatch.rule().proxy() && ruleMatch.hasWorkloads())
                .findFirst()
                .filter(proxy -> !requests().orElseThrow().rule().proxy());
    }

    boolean takesRequests() {
        return requests().filter(ruleMatch -> !ruleMatch.rule().backend()).isPresent();
    }

    boolean isHost() {
        return ruleMatches.get(0).rule().host();
    }

    boolean isDatabase() {
        return DATABASE.matcher(name).matches()
                || ruleMatches.stream().anyMatch(ruleMatch -> ruleMatch.rule().backend());
    }

    /** The system that a label puts it in. */
    Optional<String> labelledSystem() {
        return ruleMatches.stream()
                .map(ruleMatch -> ruleMatch.origin().system())
                .filter(system -> !system.isEmpty())
                .findFirst();
    }

    String ownSystem() {
        return labelledSystem().orElse(namespace.isEmpty() || namespace.equals(name) ? name : name + "." + namespace);
    }

    /** A pod can be moved to another node, so a node is no lasting part of its system unless it holds a database's disks. */
    Stream<String> hosts() {
        return ruleMatches.stream()
                .filter(ruleMatch -> !ruleMatch.ofPods() || isDatabase())
                .flatMap(ruleMatch -> ruleMatch.hosts().stream());
    }

    boolean hasConnectionPool() {
        return ruleMatches.stream()
                .anyMatch(ruleMatch -> ruleMatch.rule().covers().contains(DiscoveryRule.DATABASES)
                        && !ruleMatch.parts().isEmpty());
    }

    /** The matches of the consumer groups that it is a member of. */
    List<RuleMatch> consumerGroups() {
        return ruleMatches.stream()
                .filter(ruleMatch -> ruleMatch.rule().consumer() && ruleMatch.hasWorkloads())
                .toList();
    }

    Stream<String> podOwners() {
        return ruleMatches.stream()
                .flatMap(ruleMatch -> ruleMatch.podOwners().stream())
                .distinct();
    }

    /** Under a name that says whose pods it is in, for a system that has another service of its name. */
    DiscoveredService qualified() {
        return new DiscoveredService(
                podOwners()
                        .filter(owner -> !owner.equals(name))
                        .findFirst()
                        .map(owner -> owner + "-" + name)
                        .orElse(name),
                namespace,
                ruleMatches);
    }

    String expand(String text) {
        return text.replace(DiscoveryRule.SERVICE, name);
    }

    /** The cores that its runtime can use, where its container is known by other series. The lesser count is the limit. */
    Optional<Signal> runtimeServers(ConfigPart.ResourcePart resource, RuleMatch container) {
        return ruleMatches.stream()
                .filter(ruleMatch ->
                        ruleMatch.rule().ofProcess() && !container.rule().ofProcess())
                .flatMap(ruleMatch -> ruleMatch.parts().stream())
                .filter(part -> part instanceof ConfigPart.ResourcePart other
                        && other.name().equals(resource.name())
                        && !other.serversAssumed())
                .flatMap(part -> Stream.ofNullable(part.signals().get(SignalRole.SERVERS)))
                .findFirst();
    }

    /** Each of its resources, under the rule's name for it, with the first match that gives it. */
    Map<ConfigPart.ResourcePart, RuleMatch> resources() {
        Map<ConfigPart.ResourcePart, RuleMatch> resources = new LinkedHashMap<>();
        Map<String, DiscoveryRule> givenBy = new HashMap<>();
        for (RuleMatch ruleMatch : ruleMatches) {
            ruleMatch.rule().without().forEach(refused -> givenBy.putIfAbsent(refused, ruleMatch.rule()));
            for (ConfigPart part : ruleMatch.parts()) {
                if (part instanceof ConfigPart.ResourcePart resource
                        && ruleMatch
                                .rule()
                                .equals(givenBy.computeIfAbsent(part.name().text(), unused -> ruleMatch.rule()))) {
                    // A program that runs under two pod owners, as with a canary, has the resources of both.
                    Optional<ConfigPart.ResourcePart> earlier = resources.keySet().stream()
                            .filter(other -> other.name().equals(part.name()))
                            .findFirst();
                    if (earlier.isEmpty()) {
                        resources.put(resource, ruleMatch);
                    } else if (!ruleMatch.origin().podOwner().equals(PodOwner.NONE)) {
                        resources.remove(earlier.get());
                        resources.put(ConfigPartEdits.joined(earlier.get(), resource), ruleMatch);
                    }
                }
            }
        }
        return resources;
    }
}
