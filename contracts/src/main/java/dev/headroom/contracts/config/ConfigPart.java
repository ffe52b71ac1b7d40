package dev.headroom.contracts.config;

import dev.headroom.contracts.Objective;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A workload, resource or service of a config. Where its name holds labels, it stands for one per value. */
public sealed interface ConfigPart {
    /** A node's name, its address and its zone. Each exporter gives only some of them. */
    NameTemplate NODE = new NameTemplate("{node}|{instance}|{label_topology_kubernetes_io_zone}");

    /** Reads the {@code workloads}, {@code resources} and {@code services} of a mapping. */
    static List<ConfigPart> readAll(DocumentField owner) {
        return ConfigReader.parts(owner);
    }

    NameTemplate name();

    /** In the order written. */
    Map<SignalRole, Signal> signals();

    /** The key of the config's section that holds it. */
    String section();

    /** What names the workload or caller of those signals that are split by one. */
    NameTemplate splitBy();

    /** What tells the series of one signal apart: a workload, a caller, a replica, or nothing. */
    default NameTemplate splitBy(SignalRole measure) {
        if (this instanceof ResourcePart resource && measure.isByReplica()) {
            return resource.replica();
        }
        if (measure.isByNode()) {
            return NODE;
        }
        return measure.isSplit() || this instanceof WorkloadPart ? splitBy() : NameTemplate.NONE;
    }

    /** @param splitBy the steps that each count the same request, of which the busiest is read; usually empty */
    record WorkloadPart(
            NameTemplate name,
            Map<SignalRole, Signal> signals,
            @Nullable Objective objective,
            NameTemplate splitBy) implements ConfigPart {
        @Override
        public String section() {
            return "workloads";
        }
    }

    /**
     * @param covers the names of other resources, as the config writes them
     * @param replica names the replica that a series is of; empty where all servers share one queue
     */
    record ResourcePart(
            NameTemplate name,
            Map<SignalRole, Signal> signals,
            Resource.Kind kind,
            Resource.Scheduling scheduling,
            List<String> covers,
            boolean serversAssumed,
            NameTemplate splitBy,
            NameTemplate replica)
            implements ConfigPart {
        @Override
        public String section() {
            return "resources";
        }
    }

    /** @param processor the resource that runs it; the service's name, as written, stands for each service in it */
    record ServicePart(
            NameTemplate name,
            Map<SignalRole, Signal> signals,
            @Nullable String processor,
            NameTemplate splitBy) implements ConfigPart {
        @Override
        public String section() {
            return "services";
        }
    }
}
