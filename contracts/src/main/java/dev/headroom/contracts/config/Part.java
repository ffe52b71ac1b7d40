package dev.headroom.contracts.config;

import dev.headroom.contracts.Objective;
import dev.headroom.queueing.document.Field;
import dev.headroom.queueing.model.Resource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A workload, resource or service of a config. Where its name holds labels, it stands for one per value. */
public sealed interface Part {
    /** A node's name, its address and its zone. Each exporter gives only some of them. */
    Template NODE = new Template("{node}|{instance}|{label_topology_kubernetes_io_zone}");

    /** Reads the {@code workloads}, {@code resources} and {@code services} of a mapping. */
    static List<Part> readAll(Field owner) {
        return ConfigReader.parts(owner);
    }

    Template name();

    /** In the order written. */
    Map<Measure, Signal> signals();

    /** The key of the config's section that holds it. */
    String section();

    /** What names the workload or caller of those signals that are split by one. */
    Template splitBy();

    /** What tells the series of one signal apart: a workload, a caller, a replica, or nothing. */
    default Template splitBy(Measure measure) {
        if (this instanceof ResourcePart resource && measure.isByReplica()) {
            return resource.replica();
        }
        if (measure.isByNode()) {
            return NODE;
        }
        return measure.isSplit() || this instanceof WorkloadPart ? splitBy() : Template.NONE;
    }

    /** @param splitBy the steps that each count the same request, of which the busiest is read; usually empty */
    record WorkloadPart(
            Template name,
            Map<Measure, Signal> signals,
            @Nullable Objective objective,
            Template splitBy) implements Part {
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
            Template name,
            Map<Measure, Signal> signals,
            Resource.Kind kind,
            Resource.Scheduling scheduling,
            List<String> covers,
            boolean serversAssumed,
            Template splitBy,
            Template replica)
            implements Part {
        @Override
        public String section() {
            return "resources";
        }
    }

    /** @param processor the resource that runs it; the service's name, as written, stands for each service in it */
    record ServicePart(
            Template name,
            Map<Measure, Signal> signals,
            @Nullable String processor,
            Template splitBy) implements Part {
        @Override
        public String section() {
            return "services";
        }
    }
}
