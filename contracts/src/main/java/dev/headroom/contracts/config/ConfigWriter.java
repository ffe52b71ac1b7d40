package dev.headroom.contracts.config;

import dev.headroom.contracts.Objective;
import dev.headroom.queueing.document.Node;
import dev.headroom.queueing.document.Spelling;
import dev.headroom.queueing.model.Resource;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a config, leaving out what has its usual value. */
final class ConfigWriter {
    private ConfigWriter() {}

    static Node write(Config config) {
        Map<String, Node> systems = new LinkedHashMap<>();
        config.systems().forEach((name, system) -> systems.put(name, system(system)));
        Map<String, Node> root = new LinkedHashMap<>();
        root.put("version", Node.of(Config.VERSION));
        root.put("systems", Node.of(systems));
        return Node.of(root);
    }

    private static Node system(SystemConfig system) {
        Map<String, Node> fields = new LinkedHashMap<>();
        if (system.window() != null) {
            fields.put("window", duration(system.window()));
        }
        if (!system.lateness().isZero()) {
            fields.put("lateness", duration(system.lateness()));
        }
        if (system.shards() > 1) {
            fields.put("shards", Node.of(system.shards()));
        }
        if (!system.replicaLabels().equals(SystemConfig.USUAL_REPLICA_LABELS)) {
            fields.put("replicaLabels", texts(system.replicaLabels()));
        }
        for (String section : List.of("workloads", "resources", "services")) {
            Map<String, Node> parts = new LinkedHashMap<>();
            system.parts().stream()
                    .filter(part -> part.section().equals(section))
                    .forEach(part -> parts.put(part.name().text(), part(part)));
            if (!parts.isEmpty()) {
                fields.put(section, Node.of(parts));
            }
        }
        if (!system.events().isEmpty()) {
            fields.put("events", EventSection.write(system.events()));
        }
        if (!system.databases().isEmpty()) {
            fields.put("databases", texts(system.databases()));
        }
        return Node.of(fields);
    }

    private static Node part(Part part) {
        Map<String, Node> fields = new LinkedHashMap<>();
        Map<String, Node> usage = new LinkedHashMap<>();
        boolean pool = part instanceof Part.ResourcePart resource && resource.kind() == Resource.Kind.POOL;
        part.signals()
                .forEach((measure, signal) -> (measure.isUsage() ? usage : fields)
                        .put(pool && measure == Measure.SERVERS ? "size" : measure.key(), signal(measure, signal)));
        if (part instanceof Part.WorkloadPart && !part.splitBy().isPlain()) {
            fields.put("countedPer", Node.of(part.splitBy().text()));
        }
        if (part instanceof Part.WorkloadPart workload && workload.objective() != null) {
            fields.put("objective", objective(workload.objective()));
        } else if (part instanceof Part.ServicePart service) {
            fields.put("caller", Node.of(service.splitBy().text()));
            if (service.processor() != null) {
                fields.put("processor", Node.of(service.processor()));
            }
        } else if (part instanceof Part.ResourcePart resource) {
            describe(resource, fields);
        }
        if (!usage.isEmpty()) {
            usage.put("workload", Node.of(part.splitBy().text()));
            fields.put("usage", Node.of(usage));
        }
        return Node.of(fields);
    }

    private static void describe(Part.ResourcePart resource, Map<String, Node> fields) {
        if (resource.kind() != Resource.Kind.QUEUE || resource.signals().containsKey(Measure.BANDWIDTH)) {
            fields.put("kind", Node.of(Spelling.word(resource.kind())));
        }
        if (resource.scheduling() != Resource.Scheduling.PROCESSOR_SHARING) {
            fields.put("scheduling", Node.of(Spelling.word(resource.scheduling())));
        }
        if (!resource.replica().isPlain()) {
            fields.put("replica", Node.of(resource.replica().text()));
        }
        if (resource.serversAssumed()) {
            fields.put("serversAssumed", Node.of(true));
        }
        if (!resource.covers().isEmpty()) {
            fields.put("covers", texts(resource.covers()));
        }
    }

    private static Node objective(Objective objective) {
        Map<String, Node> limits = new LinkedHashMap<>();
        Optional.ofNullable(objective.mean()).ifPresent(seconds -> limits.put("mean", Node.of(seconds)));
        Optional.ofNullable(objective.p95()).ifPresent(seconds -> limits.put("p95", Node.of(seconds)));
        Optional.ofNullable(objective.p99()).ifPresent(seconds -> limits.put("p99", Node.of(seconds)));
        return Node.of(limits);
    }

    private static Node signal(Measure measure, Signal signal) {
        if (signal.isConstant()) {
            return Node.of(signal.scale());
        }
        Map<String, Node> fields = new LinkedHashMap<>();
        fields.put("series", selectors(signal.series()));
        if (signal.scale() != 1) {
            fields.put("scale", Node.of(signal.scale()));
        }
        if (signal.combine() != measure.usualCombination()) {
            fields.put("combine", Node.of(Spelling.word(signal.combine())));
        }
        if (!signal.over().isEmpty()) {
            fields.put("over", selectors(signal.over()));
        }
        boolean bare = fields.size() == 1 && !signal.series().get(0).text().matches("(?s)[-+.]?\\d.*");
        return bare ? selectors(signal.series()) : Node.of(fields);
    }

    private static Node selectors(List<Selector> selectors) {
        return selectors.size() == 1
                ? Node.of(selectors.get(0).text())
                : texts(selectors.stream().map(Selector::text).toList());
    }

    private static Node texts(List<String> texts) {
        return Node.of(texts.stream().map(Node::of).toList());
    }

    private static Node duration(Duration duration) {
        long millis = duration.toMillis();
        return Node.of(
                millis % 60_000 == 0
                        ? millis / 60_000 + "m"
                        : millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms");
    }
}
