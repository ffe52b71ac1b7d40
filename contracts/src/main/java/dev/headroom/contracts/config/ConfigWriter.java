package dev.headroom.contracts.config;

import dev.headroom.contracts.Objective;
import dev.headroom.queueing.document.DocumentNode;
import dev.headroom.queueing.document.SpellingSuggestions;
import dev.headroom.queueing.model.Resource;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a config, leaving out what has its usual value. */
final class ConfigWriter {
    private ConfigWriter() {}

    static DocumentNode write(Config config) {
        Map<String, DocumentNode> systems = new LinkedHashMap<>();
        config.systems().forEach((name, system) -> systems.put(name, system(system)));
        Map<String, DocumentNode> root = new LinkedHashMap<>();
        root.put("version", DocumentNode.of(Config.VERSION));
        root.put("systems", DocumentNode.of(systems));
        return DocumentNode.of(root);
    }

    private static DocumentNode system(SystemConfig system) {
        Map<String, DocumentNode> fields = new LinkedHashMap<>();
        if (system.window() != null) {
            fields.put("window", duration(system.window()));
        }
        if (!system.lateness().isZero()) {
            fields.put("lateness", duration(system.lateness()));
        }
        if (system.shards() > 1) {
            fields.put("shards", DocumentNode.of(system.shards()));
        }
        if (!system.replicaLabels().equals(SystemConfig.USUAL_REPLICA_LABELS)) {
            fields.put("replicaLabels", texts(system.replicaLabels()));
        }
        for (String section : List.of("workloads", "resources", "services")) {
            Map<String, DocumentNode> parts = new LinkedHashMap<>();
            system.parts().stream()
                    .filter(part -> part.section().equals(section))
                    .forEach(part -> parts.put(part.name().text(), part(part)));
            if (!parts.isEmpty()) {
                fields.put(section, DocumentNode.of(parts));
            }
        }
        if (!system.events().isEmpty()) {
            fields.put("events", EventSection.write(system.events()));
        }
        if (!system.databases().isEmpty()) {
            fields.put("databases", texts(system.databases()));
        }
        return DocumentNode.of(fields);
    }

    private static DocumentNode part(ConfigPart part) {
        Map<String, DocumentNode> fields = new LinkedHashMap<>();
        Map<String, DocumentNode> usage = new LinkedHashMap<>();
        boolean pool = part instanceof ConfigPart.ResourcePart resource && resource.kind() == Resource.Kind.POOL;
        part.signals()
                .forEach((measure, signal) -> (measure.isUsage() ? usage : fields)
                        .put(pool && measure == SignalRole.SERVERS ? "size" : measure.key(), signal(measure, signal)));
        if (part instanceof ConfigPart.WorkloadPart && !part.splitBy().isPlain()) {
            fields.put("countedPer", DocumentNode.of(part.splitBy().text()));
        }
        if (part instanceof ConfigPart.WorkloadPart workload && workload.objective() != null) {
            fields.put("objective", objective(workload.objective()));
        } else if (part instanceof ConfigPart.ServicePart service) {
            fields.put("caller", DocumentNode.of(service.splitBy().text()));
            if (service.processor() != null) {
                fields.put("processor", DocumentNode.of(service.processor()));
            }
        } else if (part instanceof ConfigPart.ResourcePart resource) {
            describe(resource, fields);
        }
        if (!usage.isEmpty()) {
            usage.put("workload", DocumentNode.of(part.splitBy().text()));
            fields.put("usage", DocumentNode.of(usage));
        }
        return DocumentNode.of(fields);
    }

    private static void describe(ConfigPart.ResourcePart resource, Map<String, DocumentNode> fields) {
        if (resource.kind() != Resource.Kind.QUEUE || resource.signals().containsKey(SignalRole.BANDWIDTH)) {
            fields.put("kind", DocumentNode.of(SpellingSuggestions.word(resource.kind())));
        }
        if (resource.scheduling() != Resource.Scheduling.PROCESSOR_SHARING) {
            fields.put("scheduling", DocumentNode.of(SpellingSuggestions.word(resource.scheduling())));
        }
        if (!resource.replica().isPlain()) {
            fields.put("replica", DocumentNode.of(resource.replica().text()));
        }
        if (resource.serversAssumed()) {
            fields.put("serversAssumed", DocumentNode.of(true));
        }
        if (!resource.covers().isEmpty()) {
            fields.put("covers", texts(resource.covers()));
        }
    }

    private static DocumentNode objective(Objective objective) {
        Map<String, DocumentNode> limits = new LinkedHashMap<>();
        Optional.ofNullable(objective.mean()).ifPresent(seconds -> limits.put("mean", DocumentNode.of(seconds)));
        Optional.ofNullable(objective.p95()).ifPresent(seconds -> limits.put("p95", DocumentNode.of(seconds)));
        Optional.ofNullable(objective.p99()).ifPresent(seconds -> limits.put("p99", DocumentNode.of(seconds)));
        return DocumentNode.of(limits);
    }

    private static DocumentNode signal(SignalRole measure, Signal signal) {
        if (signal.isConstant()) {
            return DocumentNode.of(signal.scale());
        }
        Map<String, DocumentNode> fields = new LinkedHashMap<>();
        fields.put("series", selectors(signal.series()));
        if (signal.scale() != 1) {
            fields.put("scale", DocumentNode.of(signal.scale()));
        }
        if (signal.combine() != measure.usualCombination()) {
            fields.put("combine", DocumentNode.of(SpellingSuggestions.word(signal.combine())));
        }
        if (!signal.over().isEmpty()) {
            fields.put("over", selectors(signal.over()));
        }
        boolean bare = fields.size() == 1 && !signal.series().get(0).text().matches("(?s)[-+.]?\\d.*");
        return bare ? selectors(signal.series()) : DocumentNode.of(fields);
    }

    private static DocumentNode selectors(List<Selector> selectors) {
        return selectors.size() == 1
                ? DocumentNode.of(selectors.get(0).text())
                : texts(selectors.stream().map(Selector::text).toList());
    }

    private static DocumentNode texts(List<String> texts) {
        return DocumentNode.of(texts.stream().map(DocumentNode::of).toList());
    }

    private static DocumentNode duration(Duration duration) {
        long millis = duration.toMillis();
        return DocumentNode.of(
                millis % 60_000 == 0
                        ? millis / 60_000 + "m"
                        : millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms");
    }
}
