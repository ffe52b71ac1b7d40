package dev.headroom.contracts.config;

import dev.headroom.contracts.Objective;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Resource;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one workload, resource or service. */
final class ConfigPartReader {
    /** What says how a resource's replicas are run, and nothing of its load. */
    private static final List<SignalRole> DEPLOYMENT = List.of(
            SignalRole.MAX_REPLICAS,
            SignalRole.MIN_REPLICAS,
            SignalRole.TARGET_UTILIZATION,
            SignalRole.REQUEST,
            SignalRole.PERIODS,
            SignalRole.THROTTLED_PERIODS,
            SignalRole.RUN_QUEUE_WAIT,
            SignalRole.DESIRED_REPLICAS,
            SignalRole.MEMORY,
            SignalRole.MEMORY_LIMIT,
            SignalRole.READY,
            SignalRole.UP,
            SignalRole.NODES,
            SignalRole.NODE_ZONES,
            SignalRole.NODE_IDLE,
            SignalRole.PARTITIONS,
            SignalRole.CONNECTION_LIMIT,
            SignalRole.CONNECTIONS_OPEN);

    private static final List<String> RESOURCE_SETTINGS = Stream.concat(
                    Stream.of(
                            "busy",
                            "idle",
                            "inUse",
                            "utilization",
                            "bytes",
                            "byteRate",
                            "bandwidth",
                            "servers",
                            "serversPerReplica",
                            "serversAtMost",
                            "serversAssumed",
                            "size",
                            "kind",
                            "scheduling",
                            "covers",
                            "operations",
                            "operationRate",
                            "queueTime",
                            "queueDepth",
                            "stolen",
                            "proxyTime",
                            "threadsPerCore",
                            "replica",
                            "replicaCompletions",
                            "usage"),
                    DEPLOYMENT.stream().map(SignalRole::key))
            .toList();

    private final DocumentField part;
    private final Map<SignalRole, Signal> signals = new EnumMap<>(SignalRole.class);

    private ConfigPartReader(DocumentField part, String... settings) {
        this.part = part.settings(settings);
        part.entries().stream().filter(entry -> !entry.present()).forEach(entry -> entry.problem("has no value."));
    }

    /** Beside a workload named from labels, a plain name may carry only an objective, which then applies to it. */
    static ConfigPart workload(DocumentField field, boolean mayRefine) {
        ConfigPartReader reader = new ConfigPartReader(
                field,
                "completions",
                "throughput",
                "timeSpent",
                "responseTime",
                "buckets",
                "users",
                "thinkTime",
                "arrivals",
                "lag",
                "countedPer",
                "objective");
        boolean refines =
                mayRefine && field.get("objective").present() && field.entries().size() == 1;
        reader.oneOf(!refines, SignalRole.COMPLETIONS, SignalRole.THROUGHPUT);
        reader.oneOf(false, SignalRole.TIME_SPENT, SignalRole.RESPONSE_TIME);
        reader.each(SignalRole.BUCKETS, SignalRole.USERS, SignalRole.THINK_TIME, SignalRole.ARRIVALS, SignalRole.LAG);
        reader.needs(SignalRole.ARRIVALS, SignalRole.LAG);

        reader.needs(SignalRole.THINK_TIME, SignalRole.USERS);
        return new ConfigPart.WorkloadPart(
                new NameTemplate(field.name()),
                reader.signals(),
                objective(field.get("objective")),
                new NameTemplate(field.get("countedPer").text("")));
    }

    static ConfigPart resource(DocumentField field, List<String> resources) {
        ConfigPartReader reader = new ConfigPartReader(field, RESOURCE_SETTINGS.toArray(String[]::new));
        reader.oneOf(
                true,
                SignalRole.BUSY,
                SignalRole.IDLE,
                SignalRole.IN_USE,
                SignalRole.UTILIZATION,
                SignalRole.BYTES,
                SignalRole.BYTE_RATE);
        reader.oneOf(false, SignalRole.OPERATIONS, SignalRole.OPERATION_RATE);
        reader.oneOf(false, SignalRole.QUEUE_TIME, SignalRole.QUEUE_DEPTH, SignalRole.PROXY_TIME);
        reader.each(
                SignalRole.BANDWIDTH,
                SignalRole.SERVERS_AT_MOST,
                SignalRole.STOLEN,
                SignalRole.THREADS_PER_CORE,
                SignalRole.REPLICA_COMPLETIONS);
        DEPLOYMENT.forEach(reader::each);
        reader.needs(SignalRole.THROTTLED_PERIODS, SignalRole.PERIODS);
        reader.needs(SignalRole.NODE_ZONES, SignalRole.NODES);
        reader.needs(SignalRole.NODE_IDLE, SignalRole.NODES);
        reader.needs(SignalRole.PROXY_TIME, SignalRole.OPERATIONS);
        reader.needs(SignalRole.PROXY_TIME, SignalRole.BUSY);
        reader.needs(SignalRole.STOLEN, SignalRole.BUSY);
        reader.oneOf(false, SignalRole.SERVERS, SignalRole.SERVERS_PER_REPLICA);
        reader.needs(SignalRole.BYTES, SignalRole.BANDWIDTH);
        reader.needs(SignalRole.BYTE_RATE, SignalRole.BANDWIDTH);
        boolean bytes = field.get("bytes").present() || field.get("byteRate").present();
        if (field.get("bandwidth").present() && !bytes) {
            field.get("bandwidth").problem("needs bytes or byteRate beside it.");
        }
        if (field.get("size").present() && field.get("servers").present()) {
            field.problem("has both servers and size. Keep one.");
        }
        reader.read(SignalRole.SERVERS, field.get("size"));
        Resource.Kind kind = field.get("kind").choice(bytes ? Resource.Kind.PATH : Resource.Kind.QUEUE);
        return new ConfigPart.ResourcePart(
                new NameTemplate(field.name()),
                reader.withUsage(field.get("usage")),
                kind,
                field.get("scheduling").choice(Resource.Scheduling.PROCESSOR_SHARING),
                covers(field, kind, resources),
                field.get("serversAssumed").flag(false),
                new NameTemplate(field.get("usage").get("workload").text("")),
                replica(field, kind));
    }

    static ConfigPart service(DocumentField field, List<String> resources) {
        ConfigPartReader reader =
                new ConfigPartReader(field, "caller", "calls", "serverTime", "clientTime", "threads", "processor");
        reader.oneOf(true, SignalRole.CALLS);
        reader.each(SignalRole.SERVER_TIME, SignalRole.CLIENT_TIME, SignalRole.THREADS);
        DocumentField processor = field.get("processor");
        NameTemplate name = new NameTemplate(field.name());
        String runsOn = processor.text("");
        boolean plain = new NameTemplate(runsOn).isPlain();
        if (!plain && (name.isPlain() || !runsOn.contains(name.text()))) {
            processor.problem("can use labels only by repeating the service's name, " + name.text() + ".");
        } else if (processor.present() && plain && resources.stream().allMatch(r -> new NameTemplate(r).isPlain())) {
            known(processor, resources);
        }
        return new ConfigPart.ServicePart(
                name,
                reader.signals(),
                processor.present() ? runsOn : null,
                new NameTemplate(field.get("caller").required().text("")));
    }

    private static NameTemplate replica(DocumentField resource, Resource.Kind kind) {
        DocumentField field = resource.get("replica");
        NameTemplate replica = new NameTemplate(field.text(""));
        if (!field.present()) {
            Stream.of(
                            "replicaCompletions",
                            "serversPerReplica",
                            "ready",
                            "up",
                            kind == Resource.Kind.POOL ? "replica" : "maxReplicas")
                    .map(resource::get)
                    .filter(DocumentField::present)
                    .forEach(key -> key.problem("needs replica beside it."));
        } else if (replica.isPlain()) {
            field.problem("must hold the label that tells replicas apart, such as \"{instance}\".");
        } else if (kind != Resource.Kind.QUEUE
                || !(resource.get("busy").present() || resource.get("inUse").present())) {
            field.problem("applies only to a queue that has busy or inUse.");
        }
        return replica;
    }

    private static List<String> covers(DocumentField resource, Resource.Kind kind, List<String> resources) {
        DocumentField covers = resource.get("covers");
        if (covers.present() && (kind == Resource.Kind.QUEUE || kind == Resource.Kind.DELAY)) {
            covers.problem("applies only where kind is pool, lock or path.");
        }
        List<String> others =
                resources.stream().filter(name -> !name.equals(resource.name())).toList();
        return covers.items().stream().map(item -> known(item, others)).toList();
    }

    private static String known(DocumentField reference, List<String> resources) {
        String name = reference.text("");
        if (!resources.contains(name)) {
            reference.problem(
                    "names \"" + name + "\", which is no other resource. " + SpellingSuggestions.hint(name, resources));
        }
        return name;
    }

    private static @Nullable Objective objective(DocumentField field) {
        field.settings("mean", "p95", "p99");
        return field.present()
                ? new Objective(limit(field.get("mean")), limit(field.get("p95")), limit(field.get("p99")))
                : null;
    }

    private static @Nullable Double limit(DocumentField field) {
        double seconds = field.seconds(1);
        if (seconds == 0) {
            field.problem("must be above 0.");
        }
        return field.present() ? seconds : null;
    }

    private Map<SignalRole, Signal> withUsage(DocumentField usage) {
        if (usage.present()) {
            usage.settings("workload", "busy", "operations").get("workload").required();
            read(SignalRole.USAGE_BUSY, usage.get("busy"));
            read(SignalRole.USAGE_OPERATIONS, usage.get("operations"));
            if (!usage.get("busy").present() && !usage.get("operations").present()) {
                usage.problem("needs busy or operations.");
            }
        }
        return signals();
    }

    private Map<SignalRole, Signal> signals() {
        return Collections.unmodifiableMap(signals);
    }

    private void oneOf(boolean required, SignalRole... choices) {
        each(choices);
        List<String> keys = Arrays.stream(choices).map(SignalRole::key).toList();
        List<String> given =
                keys.stream().filter(key -> part.get(key).present()).toList();
        if (given.size() > 1) {
            part.problem("has " + String.join(" and ", given) + ". Keep one.");
        } else if (required && given.isEmpty()) {
            part.problem("needs " + String.join(" or ", keys) + ".");
        }
    }

    private void needs(SignalRole given, SignalRole wanted) {
        if (part.get(given.key()).present() && !part.get(wanted.key()).present()) {
            part.get(given.key()).problem("needs " + wanted.key() + " beside it.");
        }
    }

    private void each(SignalRole... measures) {
        for (SignalRole measure : measures) {
            read(measure, part.get(measure.key()));
        }
    }

    private void read(SignalRole measure, DocumentField field) {
        if (field.present()) {
            signals.put(measure, SignalReader.read(measure, field));
        }
    }
}
