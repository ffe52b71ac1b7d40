package dev.headroom.contracts.config;

import dev.headroom.contracts.Objective;
import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.document.Spelling;
import dev.headroom.queueing.model.Resource;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one workload, resource or service. */
final class PartReader {
    /** What says how a resource's replicas are run, and nothing of its load. */
    private static final List<Measure> DEPLOYMENT = List.of(
            Measure.MAX_REPLICAS,
            Measure.MIN_REPLICAS,
            Measure.TARGET_UTILIZATION,
            Measure.REQUEST,
            Measure.PERIODS,
            Measure.THROTTLED_PERIODS,
            Measure.MEMORY,
            Measure.MEMORY_LIMIT,
            Measure.READY,
            Measure.UP,
            Measure.NODES,
            Measure.NODE_ZONES,
            Measure.NODE_IDLE,
            Measure.PARTITIONS,
            Measure.CONNECTION_LIMIT,
            Measure.CONNECTIONS_OPEN);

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
                    DEPLOYMENT.stream().map(Measure::key))
            .toList();

    private final Field part;
    private final Map<Measure, Signal> signals = new EnumMap<>(Measure.class);

    private PartReader(Field part, String... settings) {
        this.part = part.settings(settings);
        part.entries().stream().filter(entry -> !entry.present()).forEach(entry -> entry.problem("has no value."));
    }

    /** Beside a workload named from labels, a plain name may carry only an objective, which then applies to it. */
    static Part workload(Field field, boolean mayRefine) {
        PartReader reader = new PartReader(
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
        reader.oneOf(!refines, Measure.COMPLETIONS, Measure.THROUGHPUT);
        reader.oneOf(false, Measure.TIME_SPENT, Measure.RESPONSE_TIME);
        reader.each(Measure.BUCKETS, Measure.USERS, Measure.THINK_TIME, Measure.ARRIVALS, Measure.LAG);
        reader.needs(Measure.ARRIVALS, Measure.LAG);

        reader.needs(Measure.THINK_TIME, Measure.USERS);
        return new Part.WorkloadPart(
                new Template(field.name()),
                reader.signals(),
                objective(field.get("objective")),
                new Template(field.get("countedPer").text("")));
    }

    static Part resource(Field field, List<String> resources) {
        PartReader reader = new PartReader(field, RESOURCE_SETTINGS.toArray(String[]::new));
        reader.oneOf(
                true,
                Measure.BUSY,
                Measure.IDLE,
                Measure.IN_USE,
                Measure.UTILIZATION,
                Measure.BYTES,
                Measure.BYTE_RATE);
        reader.oneOf(false, Measure.OPERATIONS, Measure.OPERATION_RATE);
        reader.oneOf(false, Measure.QUEUE_TIME, Measure.QUEUE_DEPTH, Measure.PROXY_TIME);
        reader.each(
                Measure.BANDWIDTH,
                Measure.SERVERS_AT_MOST,
                Measure.STOLEN,
                Measure.THREADS_PER_CORE,
                Measure.REPLICA_COMPLETIONS);
        DEPLOYMENT.forEach(reader::each);
        reader.needs(Measure.THROTTLED_PERIODS, Measure.PERIODS);
        reader.needs(Measure.NODE_ZONES, Measure.NODES);
        reader.needs(Measure.NODE_IDLE, Measure.NODES);
        reader.needs(Measure.PROXY_TIME, Measure.OPERATIONS);
        reader.needs(Measure.PROXY_TIME, Measure.BUSY);
        reader.needs(Measure.STOLEN, Measure.BUSY);
        reader.oneOf(false, Measure.SERVERS, Measure.SERVERS_PER_REPLICA);
        reader.needs(Measure.BYTES, Measure.BANDWIDTH);
        reader.needs(Measure.BYTE_RATE, Measure.BANDWIDTH);
        boolean bytes = field.get("bytes").present() || field.get("byteRate").present();
        if (field.get("bandwidth").present() && !bytes) {
            field.get("bandwidth").problem("needs bytes or byteRate beside it.");
        }
        if (field.get("size").present() && field.get("servers").present()) {
            field.problem("has both servers and size. Keep one.");
        }
        reader.read(Measure.SERVERS, field.get("size"));
        Resource.Kind kind = field.get("kind").choice(bytes ? Resource.Kind.PATH : Resource.Kind.QUEUE);
        return new Part.ResourcePart(
                new Template(field.name()),
                reader.withUsage(field.get("usage")),
                kind,
                field.get("scheduling").choice(Resource.Scheduling.PROCESSOR_SHARING),
                covers(field, kind, resources),
                field.get("serversAssumed").flag(false),
                new Template(field.get("usage").get("workload").text("")),
                replica(field, kind));
    }

    static Part service(Field field, List<String> resources) {
        PartReader reader =
                new PartReader(field, "caller", "calls", "serverTime", "clientTime", "threads", "processor");
        reader.oneOf(true, Measure.CALLS);
        reader.each(Measure.SERVER_TIME, Measure.CLIENT_TIME, Measure.THREADS);
        Field processor = field.get("processor");
        Template name = new Template(field.name());
        String runsOn = processor.text("");
        boolean plain = new Template(runsOn).isPlain();
        if (!plain && (name.isPlain() || !runsOn.contains(name.text()))) {
            processor.problem("can use labels only by repeating the service's name, " + name.text() + ".");
        } else if (processor.present() && plain && resources.stream().allMatch(r -> new Template(r).isPlain())) {
            known(processor, resources);
        }
        return new Part.ServicePart(
                name,
                reader.signals(),
                processor.present() ? runsOn : null,
                new Template(field.get("caller").required().text("")));
    }

    private static Template replica(Field resource, Resource.Kind kind) {
        Field field = resource.get("replica");
        Template replica = new Template(field.text(""));
        if (!field.present()) {
            Stream.of(
                            "replicaCompletions",
                            "serversPerReplica",
                            "ready",
                            "up",
                            kind == Resource.Kind.POOL ? "replica" : "maxReplicas")
                    .map(resource::get)
                    .filter(Field::present)
                    .forEach(key -> key.problem("needs replica beside it."));
        } else if (replica.isPlain()) {
            field.problem("must hold the label that tells replicas apart, such as \"{instance}\".");
        } else if (kind != Resource.Kind.QUEUE
                || !(resource.get("busy").present() || resource.get("inUse").present())) {
            field.problem("applies only to a queue that has busy or inUse.");
        }
        return replica;
    }

    private static List<String> covers(Field resource, Resource.Kind kind, List<String> resources) {
        Field covers = resource.get("covers");
        if (covers.present() && (kind == Resource.Kind.QUEUE || kind == Resource.Kind.DELAY)) {
            covers.problem("applies only where kind is pool, lock or path.");
        }
        List<String> others =
                resources.stream().filter(name -> !name.equals(resource.name())).toList();
        return covers.items().stream().map(item -> known(item, others)).toList();
    }

    private static String known(Field reference, List<String> resources) {
        String name = reference.text("");
        if (!resources.contains(name)) {
            reference.problem("names \"" + name + "\", which is no other resource. " + Spelling.hint(name, resources));
        }
        return name;
    }

    private static @Nullable Objective objective(Field field) {
        field.settings("mean", "p95", "p99");
        return field.present()
                ? new Objective(limit(field.get("mean")), limit(field.get("p95")), limit(field.get("p99")))
                : null;
    }

    private static @Nullable Double limit(Field field) {
        double seconds = field.seconds(1);
        if (seconds == 0) {
            field.problem("must be above 0.");
        }
        return field.present() ? seconds : null;
    }

    private Map<Measure, Signal> withUsage(Field usage) {
        if (usage.present()) {
            usage.settings("workload", "busy", "operations").get("workload").required();
            read(Measure.USAGE_BUSY, usage.get("busy"));
            read(Measure.USAGE_OPERATIONS, usage.get("operations"));
            if (!usage.get("busy").present() && !usage.get("operations").present()) {
                usage.problem("needs busy or operations.");
            }
        }
        return signals();
    }

    private Map<Measure, Signal> signals() {
        return Collections.unmodifiableMap(signals);
    }

    private void oneOf(boolean required, Measure... choices) {
        each(choices);
        List<String> keys = Arrays.stream(choices).map(Measure::key).toList();
        List<String> given =
                keys.stream().filter(key -> part.get(key).present()).toList();
        if (given.size() > 1) {
            part.problem("has " + String.join(" and ", given) + ". Keep one.");
        } else if (required && given.isEmpty()) {
            part.problem("needs " + String.join(" or ", keys) + ".");
        }
    }

    private void needs(Measure given, Measure wanted) {
        if (part.get(given.key()).present() && !part.get(wanted.key()).present()) {
            part.get(given.key()).problem("needs " + wanted.key() + " beside it.");
        }
    }

    private void each(Measure... measures) {
        for (Measure measure : measures) {
            read(measure, part.get(measure.key()));
        }
    }

    private void read(Measure measure, Field field) {
        if (field.present()) {
            signals.put(measure, SignalReader.read(measure, field));
        }
    }
}
