package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.ingest.Series;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Series that describe a service and are filed under something else: its pods, their nodes, its autoscaler, its targets or
 * the topics that it consumes. No rule can select them, because which ones belong to a service follows from other series.
 */
final class RelatedSeries {
    private static final int MAX_SUBJECTS = 200_000;

    /** What a series describes. */
    private enum Scope {
        CONTAINER,
        POD,
        POD_OWNER,
        AUTOSCALER,
        NODE,
        TARGET,
        TOPIC
    }

    private record Source(SignalRole measure, Scope scope, Selector selector, Signal.Combine combine, double scale) {
        static Source of(SignalRole measure, Scope scope, String selector, Signal.Combine combine) {
            return new Source(measure, scope, Selector.parse(selector), combine, 1);
        }
    }

    private record SeenSeries(Source source, List<String> subject) {}

    private static final Selector AUTOSCALER = Selector.parse("kube_horizontalpodautoscaler_info");
    private static final Selector PHYSICAL_CORES = Selector.parse("machine_cpu_physical_cores");

    private static final List<Source> SOURCES = List.of(
            Source.of(
                    SignalRole.REQUEST,
                    Scope.CONTAINER,
                    "kube_pod_container_resource_requests{resource=\"cpu\"}",
                    Signal.Combine.MEAN),
            Source.of(
                    SignalRole.MEMORY_LIMIT,
                    Scope.CONTAINER,
                    "kube_pod_container_resource_limits{resource=\"memory\"}",
                    Signal.Combine.MEAN),
            Source.of(SignalRole.MEMORY, Scope.CONTAINER, "container_memory_working_set_bytes", Signal.Combine.MEAN),
            Source.of(SignalRole.PERIODS, Scope.CONTAINER, "container_cpu_cfs_periods_total", Signal.Combine.SUM),
            Source.of(
                    SignalRole.THROTTLED_PERIODS,
                    Scope.CONTAINER,
                    "container_cpu_cfs_throttled_periods_total",
                    Signal.Combine.SUM),
            Source.of(
                    SignalRole.RUN_QUEUE_WAIT,
                    Scope.CONTAINER,
                    "container_pressure_cpu_waiting_seconds_total",
                    Signal.Combine.SUM),
            Source.of(
                    SignalRole.DESIRED_REPLICAS, Scope.POD_OWNER, "kube_deployment_spec_replicas", Signal.Combine.MAX),
            Source.of(SignalRole.READY, Scope.POD, "kube_pod_status_ready{condition=\"true\"}", Signal.Combine.MEAN),
            Source.of(
                    SignalRole.MAX_REPLICAS,
                    Scope.AUTOSCALER,
                    "kube_horizontalpodautoscaler_spec_max_replicas",
                    Signal.Combine.MEAN),
            Source.of(
                    SignalRole.MIN_REPLICAS,
                    Scope.AUTOSCALER,
                    "kube_horizontalpodautoscaler_spec_min_replicas",
                    Signal.Combine.MEAN),
            new Source(
                    SignalRole.TARGET_UTILIZATION,
                    Scope.AUTOSCALER,
                    Selector.parse(
                            "kube_horizontalpodautoscaler_spec_target_metric{metric_name=\"cpu\",metric_target_type=\"utilization\"}"),
                    Signal.Combine.MEAN,
                    0.01),
            Source.of(SignalRole.NODE_IDLE, Scope.NODE, "node_cpu_seconds_total{mode=\"idle\"}", Signal.Combine.SUM),
            Source.of(
                    SignalRole.NODE_ZONES,
                    Scope.NODE,
                    "kube_node_labels{label_topology_kubernetes_io_zone!=\"\"}",
                    Signal.Combine.MEAN),
            Source.of(SignalRole.THREADS_PER_CORE, Scope.NODE, "machine_cpu_cores", Signal.Combine.MEAN),
            Source.of(SignalRole.UP, Scope.TARGET, "up", Signal.Combine.MEAN),
            Source.of(SignalRole.ARRIVALS, Scope.TOPIC, "kafka_topic_partition_current_offset", Signal.Combine.SUM),
            Source.of(SignalRole.PARTITIONS, Scope.TOPIC, "kafka_topic_partitions", Signal.Combine.MAX));

    private static final Map<String, List<Source>> BY_METRIC = SOURCES.stream()
            .collect(Collectors.groupingBy(source -> source.selector().name()));

    private final Set<SeenSeries> seen = new HashSet<>();

    /** By namespace and the name of what it scales. */
    private final Map<List<String>, String> autoscalers = new HashMap<>();

    private boolean physicalCores;

    static Stream<Selector> selectors() {
        return Stream.concat(SOURCES.stream().map(Source::selector), Stream.of(AUTOSCALER, PHYSICAL_CORES));
    }

    /** Says whether the series showed anything new. */
    boolean learn(Series series) {
        if (seen.size() + autoscalers.size() >= MAX_SUBJECTS) {
            return false;
        }
        if (series.name().equals(AUTOSCALER.name())) {
            List<String> target =
                    List.of(series.label("namespace"), PodOwner.shortened(series.label("scaletargetref_name")));
            return autoscalers.putIfAbsent(target, series.label("horizontalpodautoscaler")) == null;
        }
        boolean changed = !physicalCores && series.name().equals(PHYSICAL_CORES.name());
        physicalCores |= changed;
        for (Source source : BY_METRIC.getOrDefault(series.name(), List.of())) {
            changed |= source.selector().matches(series::label)
                    && seen.add(new SeenSeries(source, subject(source, series)));
        }
        return changed;
    }

    private static List<String> subject(Source source, Series series) {
        String namespace = series.label("namespace");
        return switch (source.scope()) {
            case CONTAINER ->
                List.of(namespace, PodOwner.of(series.label("pod")).name(), series.label("container"));
            case POD -> List.of(namespace, PodOwner.of(series.label("pod")).name());
            case POD_OWNER -> List.of(namespace, series.label("deployment"));
            case AUTOSCALER -> List.of(namespace, series.label("horizontalpodautoscaler"));
            case NODE ->
                List.of(source.measure() == SignalRole.NODE_ZONES ? "" : SeriesOrigin.host(series.label("instance")));
            case TARGET -> List.of(series.label("job"));
            case TOPIC -> List.of(series.label("topic"));
        };
    }

    /** What describes the containers of some matches, which are those of one program. */
    Map<SignalRole, Signal> ofContainers(List<RuleMatch> containers) {
        Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);
        for (RuleMatch container : containers) {
            SeriesOrigin origin = container.origin();
            String name = origin.labels().getOrDefault("container", "");
            String owner = origin.podOwner().name();
            String pods = origin.podOwner().matcher();
            add(
                    signals,
                    Scope.CONTAINER,
                    List.of(origin.namespace(), owner, name),
                    Map.of("namespace", origin.namespace(), "container", name),
                    pods);
            add(signals, Scope.POD, List.of(origin.namespace(), owner), Map.of("namespace", origin.namespace()), pods);
            add(
                    signals,
                    Scope.POD_OWNER,
                    List.of(origin.namespace(), owner),
                    Map.of("namespace", origin.namespace(), "deployment", owner),
                    "");
        }
        add(signals, Scope.NODE, List.of(""), Map.of(), "");
        Set<String> hosts = containers.stream()
                .flatMap(container -> container.hosts().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        addAnyOf(signals, Scope.NODE, hosts, "instance", "(:[0-9]+)?");
        signals.computeIfPresent(
                SignalRole.THREADS_PER_CORE,
                (measure, threads) -> physicalCores
                        ? new Signal(
                                threads.series(),
                                1,
                                threads.combine(),
                                List.of(PHYSICAL_CORES.narrowed(Map.of(), anyOf(hosts, "instance", "(:[0-9]+)?"))))
                        : null);
        if (!signals.containsKey(SignalRole.PERIODS) || !signals.containsKey(SignalRole.THROTTLED_PERIODS)) {
            signals.keySet().removeAll(Set.of(SignalRole.PERIODS, SignalRole.THROTTLED_PERIODS));
        }
        if (!signals.containsKey(SignalRole.MEMORY_LIMIT) || !signals.containsKey(SignalRole.MEMORY)) {
            signals.keySet().removeAll(Set.of(SignalRole.MEMORY, SignalRole.MEMORY_LIMIT));
        }
        return signals;
    }

    /** What describes the autoscaler that runs a service's pods; empty without one. */
    Map<SignalRole, Signal> ofAutoscaler(DiscoveredService service) {
        Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);
        service.podOwners()
                .flatMap(owner -> Stream.ofNullable(autoscalers.get(List.of(service.namespace(), owner))))
                .findFirst()
                .ifPresent(name -> add(
                        signals,
                        Scope.AUTOSCALER,
                        List.of(service.namespace(), name),
                        Map.of("namespace", service.namespace(), "horizontalpodautoscaler", name),
                        ""));
        return signals;
    }

    /** Whether each of a program's targets can be scraped. Behind a collector, a target is not a replica. */
    Map<SignalRole, Signal> ofTargets(SeriesOrigin origin) {
        Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);
        if (!origin.labels().containsKey("exported_job")) {
            add(signals, Scope.TARGET, List.of(origin.labels().getOrDefault("job", "")), origin.labels(), "");
        }
        return signals;
    }

    Map<SignalRole, Signal> ofTopics(Set<String> topics) {
        Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);
        addAnyOf(signals, Scope.TOPIC, topics, "topic", "");
        return signals;
    }

    private void addAnyOf(
            Map<SignalRole, Signal> signals, Scope scope, Set<String> names, String label, String suffix) {
        names.forEach(name -> add(signals, scope, List.of(name), Map.of(), anyOf(names, label, suffix)));
    }

    /** The names are those of hosts and topics, in which only a dot means anything to a regular expression. */
    private static String anyOf(Set<String> names, String label, String suffix) {
        return label + "=~" + Selector.quote("(" + String.join("|", names).replace(".", "[.]") + ")" + suffix);
    }

    private void add(
            Map<SignalRole, Signal> signals,
            Scope scope,
            List<String> subject,
            Map<String, String> labels,
            String matcher) {
        for (Source source : SOURCES) {
            if (source.scope() == scope && seen.contains(new SeenSeries(source, subject))) {
                Selector own = source.selector().narrowed(new TreeMap<>(labels), matcher);
                signals.merge(
                        source.measure(),
                        new Signal(List.of(own), source.scale(), source.combine(), List.of()),
                        ConfigPartEdits::joined);
            }
        }
    }
}
