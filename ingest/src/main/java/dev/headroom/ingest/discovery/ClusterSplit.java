package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.config.SystemConfig;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Makes a system of its own of each cluster's copy of a service. Added together, an idle copy would hide a full one. */
final class ClusterSplit {
    private ClusterSplit() {}

    /** @param clusters by system; empty for one that stays whole */
    static Map<String, SystemConfig> apply(Map<String, SystemConfig> systems, Map<String, Set<String>> clusters) {
        Map<String, SystemConfig> split = new LinkedHashMap<>();
        systems.forEach((name, system) -> {
            Set<String> own = clusters.getOrDefault(name, Set.of());
            if (own.isEmpty()) {
                split.put(name, system);
            }
            for (String cluster : own) {
                List<String> databases = system.databases().stream()
                        .map(database ->
                                clusters.getOrDefault(database, Set.of()).contains(cluster)
                                        ? name(database, cluster)
                                        : database)
                        .toList();
                List<ConfigPart> parts = system.parts().stream()
                        .map(part -> within(part, cluster))
                        .toList();
                split.put(
                        name(name, cluster),
                        new SystemConfig(
                                system.window(),
                                system.lateness(),
                                system.shards(),
                                system.replicaLabels(),
                                parts,
                                system.events(),
                                databases));
            }
        });
        return split;
    }

    private static String name(String system, String cluster) {
        return system + "." + SeriesOrigin.name(cluster);
    }

    private static ConfigPart within(ConfigPart part, String cluster) {
        Map<SignalRole, Signal> signals = new LinkedHashMap<>(part.signals());
        signals.replaceAll((role, signal) -> new Signal(
                within(signal.series(), cluster), signal.scale(), signal.combine(), within(signal.over(), cluster)));
        return ConfigPartEdits.with(part, part.name(), signals);
    }

    private static List<Selector> within(List<Selector> selectors, String cluster) {
        return selectors.stream()
                .map(selector -> selector.narrowed(Map.of(RuleMatch.CLUSTER, cluster)))
                .toList();
    }
}
