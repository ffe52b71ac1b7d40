package dev.headroom.contracts.config;

import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a config's systems and checks what their parts say of one another. */
final class ConfigReader {
    private static final int MAX_SHARDS = 256;
    private static final int MAX_NAME = 200;
    private static final double MAX_SECONDS = Duration.ofDays(7).toSeconds();

    private ConfigReader() {}

    static Config read(Document document) {
        DocumentField root = document.root().settings("version", "systems");
        root.version(Config.VERSION);
        Map<String, SystemConfig> systems = new LinkedHashMap<>();
        for (DocumentField system : root.get("systems").entries()) {
            systems.put(system.name(), system(system));
        }
        if (systems.isEmpty()) {
            root.get("systems")
                    .problem("needs at least one system. 'headroom discover' writes a config to start from.");
        }
        document.finish();
        return new Config(systems);
    }

    private static SystemConfig system(DocumentField system) {
        system.settings(
                "window",
                "lateness",
                "shards",
                "replicaLabels",
                "workloads",
                "resources",
                "services",
                "events",
                "databases");
        String name = system.name();
        if (name.isBlank() || name.length() > MAX_NAME || name.contains("#")) {
            system.problem("needs a name of 1 to " + MAX_NAME + " characters, without \"#\".");
        }
        if (system.get("workloads").entries().isEmpty()) {
            system.problem("needs at least one workload.");
        }
        DocumentField window = system.get("window");
        DocumentField replicas = system.get("replicaLabels");
        int shards = (int) system.get("shards")
                .number(1, n -> n >= 1 && n <= MAX_SHARDS && n == (int) n, "a whole number from 1 to " + MAX_SHARDS);
        if (shards > 1 && !window.present()) {
            system.problem("needs a window, because it has shards.");
        }
        return new SystemConfig(
                window.present() ? duration(window, 0.1) : null,
                duration(system.get("lateness"), 0),
                shards,
                replicas.present()
                        ? replicas.items().stream()
                                .map(label -> Selector.canonical(label.text("")))
                                .toList()
                        : SystemConfig.USUAL_REPLICA_LABELS,
                parts(system),
                EventSection.read(system),
                system.get("databases").items().stream()
                        .map(item -> item.text(""))
                        .toList());
    }

    static List<ConfigPart> parts(DocumentField system) {
        List<DocumentField> workloads = system.get("workloads").entries();
        List<DocumentField> resources = system.get("resources").entries();
        boolean templated = workloads.stream().anyMatch(workload -> !new NameTemplate(workload.name()).isPlain());
        List<String> names = resources.stream().map(DocumentField::name).toList();
        List<ConfigPart> parts = new ArrayList<>();
        workloads.forEach(workload -> parts.add(ConfigPartReader.workload(workload, templated)));
        resources.forEach(resource -> parts.add(ConfigPartReader.resource(resource, names)));
        system.get("services").entries().forEach(service -> parts.add(ConfigPartReader.service(service, names)));

        return parts;
    }

    private static Duration duration(DocumentField field, double least) {
        double seconds = field.seconds(least);
        if (seconds < least || seconds > MAX_SECONDS) {
            field.problem("must be from " + Math.round(least * 1000) + "ms to 7d.");
        }
        return Duration.ofMillis(Math.round(Math.min(seconds, MAX_SECONDS) * 1000));
    }
}
