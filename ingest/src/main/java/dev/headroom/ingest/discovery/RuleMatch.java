package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.NameTemplate;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.ingest.Series;
import dev.headroom.ingest.StableHash;
import dev.headroom.ingest.window.filter.FailedRequests;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has been seen of one rule's series from one origin. */
final class RuleMatch {
    static final String CLUSTER = "cluster";

    private static final int MAX_NAMES = 1000;

    /** Those with which the Prometheus Operator says through which Service and port it found a pod. */
    private static final List<String> SCRAPE_LABELS = List.of("service", "endpoint");

    /** Those that people give as external labels to each Prometheus of a pair. */
    private static final List<String> PROMETHEUS_LABELS =
            List.of("replica", "prometheus", "monitor", "receive_replica");

    private static final Set<SignalRole> OPTIONAL = EnumSet.of(
            SignalRole.TIME_SPENT,
            SignalRole.RESPONSE_TIME,
            SignalRole.BUCKETS,
            SignalRole.ARRIVALS,
            SignalRole.LAG,
            SignalRole.OPERATIONS,
            SignalRole.OPERATION_RATE,
            SignalRole.QUEUE_TIME,
            SignalRole.QUEUE_DEPTH,
            SignalRole.STOLEN,
            SignalRole.THREADS_PER_CORE,
            SignalRole.USAGE_BUSY,
            SignalRole.USAGE_OPERATIONS,
            SignalRole.SERVER_TIME,
            SignalRole.CLIENT_TIME,
            SignalRole.THREADS);

    private final DiscoveryRule rule;
    private final SeriesOrigin origin;
    private final Set<String> seen = new HashSet<>();
    private final Set<String> hosts = new TreeSet<>();
    private final Set<String> containers = new TreeSet<>();
    private final Set<String> podOwners = new TreeSet<>();
    private final Set<String> members = new TreeSet<>();
    private final Set<String> topics = new TreeSet<>();
    private final Set<String> instances = new HashSet<>();
    private final Set<String> targets = new TreeSet<>();
    private final Map<Long, Series> firstCopies = new HashMap<>();
    private final Set<String> copyLabels = new TreeSet<>();
    private final Map<String, String> narrowing;
    private final Set<String> clusters = new TreeSet<>();
    private @Nullable List<ConfigPart> parts;
    private boolean statuses;

    RuleMatch(DiscoveryRule rule, SeriesOrigin origin) {
        this.rule = rule;
        this.origin = origin;
        this.narrowing = new TreeMap<>(origin.labels());
    }

    DiscoveryRule rule() {
        return rule;
    }

    SeriesOrigin origin() {
        return origin;
    }

    Set<String> hosts() {
        return hosts;
    }

    Set<String> containers() {
        return containers;
    }

    /** The owners of the pods that its series are of. */
    Set<String> podOwners() {
        return podOwners;
    }

    Set<String> members() {
        return members;
    }

    /** The pods in which its program was scraped, with their addresses. An address alone may be a gateway to many programs. */
    Set<String> targets() {
        return targets;
    }

    Set<String> clusters() {
        return clusters;
    }

    /** Whether its series tell failed requests from the others. */
    boolean hasStatuses() {
        return statuses;
    }

    /** Whether it is of a container in the pods of a Deployment or the like. */
    boolean ofPods() {
        return !origin.podOwner().name().isEmpty();
    }

    /** Whether its series come from more than one target. */
    boolean replicated() {
        return instances.size() > 1;
    }

    /** Says whether the series showed anything new. */
    boolean add(Selector selector, Series series) {
        boolean changed = seen.add(selector.text());
        parts = changed ? null : parts;
        // Behind a collector, the target's labels are the collector's, and the program's own have been moved aside.
        String own = rule.ofProcess() && !series.label("exported_job").isEmpty() ? "exported_" : "";
        String instance = series.label(own + "instance");
        changed |= remember(hosts, SeriesOrigin.host(instance));
        changed |= rule.ofProcess()
                && own.isEmpty()
                && !series.label("pod").isEmpty()
                && !instance.isEmpty()
                && remember(targets, series.label("pod") + "@" + instance);
        changed |= !replicated() && remember(instances, series.label("exported_instance") + series.label("instance"));
        changed |= noteCopies(selector, series);
        changed |=
                !series.label(CLUSTER).isEmpty() && clusters.size() < MAX_NAMES && clusters.add(series.label(CLUSTER));
        if (!statuses && rule.hasWorkloads() && FailedRequests.hasStatus(series)) {
            statuses = true;
            changed = true;
        }
        changed |= remember(containers, series.label(own + "container"));
        changed |= (rule.ofProcess() || !origin.podOwner().equals(PodOwner.NONE))
                && remember(podOwners, PodOwner.of(series.label(own + "pod")).name());
        changed |= remember(members, series.label(rule.members()));
        changed |= rule.consumer() && remember(topics, series.label("topic"));
        return changed;
    }

    /** The labels that tell apart nothing but two scrapes of one process. */
    Set<String> copyLabels() {
        return copyLabels;
    }

    /**
     * Two series of one target are copies if they differ only in the Prometheus that scraped them. A program may have a label
     * named {@code service} of its own, but not on its CPU time.
     */
    private boolean noteCopies(Selector selector, Series series) {
        boolean processCpu = rule.ofProcess() && selector.name().contains("_cpu_");
        List<String> labels = Stream.concat(
                        PROMETHEUS_LABELS.stream(), processCpu ? SCRAPE_LABELS.stream() : Stream.empty())
                .toList();
        if (series.label("instance").isEmpty()
                || firstCopies.size() >= MAX_NAMES
                || (!processCpu
                        && labels.stream().allMatch(label -> series.label(label).isEmpty()))) {
            return false;
        }
        Series first = firstCopies.computeIfAbsent(
                StableHash.mix(series.hashWithout(labels), series.name()), unused -> series);
        return copyLabels.addAll(labels.stream()
                .filter(label -> !first.label(label).equals(series.label(label)))
                .toList());
    }

    /** Keeps its selectors off the series of another origin, which has all of this one's labels and more. */
    void exclude(SeriesOrigin other) {
        if (other.labels().entrySet().containsAll(origin.labels().entrySet())) {
            other.labels().keySet().forEach(label -> narrowing.putIfAbsent(label, ""));
            parts = null;
        }
    }

    private static boolean remember(Set<String> names, String name) {
        return !name.isEmpty() && names.size() < MAX_NAMES && names.add(SeriesOrigin.name(name));
    }

    /** The rule's parts that have all the signals that they need, with only the signals seen, under the rule's names. */
    List<ConfigPart> parts() {
        if (parts == null) {
            parts = rule.parts().stream().flatMap(part -> fitted(part).stream()).toList();
        }
        return parts;
    }

    boolean hasWorkloads() {
        return parts().stream().anyMatch(ConfigPart.WorkloadPart.class::isInstance);
    }

    List<NameTemplate> workloadNames() {
        return parts().stream()
                .filter(ConfigPart.WorkloadPart.class::isInstance)
                .map(ConfigPart::name)
                .toList();
    }

    /** One signal of its first workload. */
    Optional<Signal> requestSignal(SignalRole measure) {
        return parts().stream()
                .filter(ConfigPart.WorkloadPart.class::isInstance)
                .findFirst()
                .map(part -> part.signals().get(measure));
    }

    /** For a consumer group, the topics that it reads. */
    Set<String> topics() {
        return topics;
    }

    private Optional<ConfigPart> fitted(ConfigPart part) {
        Map<SignalRole, Signal> signals = new LinkedHashMap<>();
        for (Map.Entry<SignalRole, Signal> entry : part.signals().entrySet()) {
            Signal signal = entry.getValue();
            Signal found = new Signal(found(signal.series()), signal.scale(), signal.combine(), found(signal.over()));
            if (found.isConstant() == signal.isConstant()
                    && found.over().isEmpty() == signal.over().isEmpty()) {
                signals.put(entry.getKey(), found);
            } else if (!OPTIONAL.contains(entry.getKey())) {
                return Optional.empty();
            }
        }
        return Optional.of(ConfigPartEdits.with(part, part.name(), signals));
    }

    private List<Selector> found(List<Selector> selectors) {
        return selectors.stream()
                .filter(selector -> seen.contains(selector.text()))
                .map(selector -> selector.narrowed(narrowing, origin.podOwner().matcher()))
                .toList();
    }
}
