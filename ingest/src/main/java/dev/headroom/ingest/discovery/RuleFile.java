package dev.headroom.ingest.discovery;

import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Selector;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads files of rules. */
final class RuleFile {
    /** Stands in the built-in rules for the routes of probes and scrapes. They do not grow with traffic, so their cost is background. */
    static final String PROBES = "$probes";

    private static final String PROBE_ROUTES =
            "/actuator.*|/?(-/|api/|q/)?(metrics|health(y|z|-?check)?(/.*)?|ready|readyz|readiness|live|livez|liveness|ping)/?";
    private static final int VERSION = 1;
    private static final List<String> BUILT_IN = List.of("requests.yaml", "resources.yaml");
    private static final List<String> SERVICE_LABELS =
            List.of("exported_job", "app_kubernetes_io_name", "app", "service_name", "job", "application");
    private static final List<String> NAMESPACE_LABELS =
            List.of("namespace", "kubernetes_namespace", "k8s_namespace_name");

    private RuleFile() {}

    /** The user's rules, which come first and replace any of the same title, and then the built-in ones. */
    static List<DiscoveryRule> withBuiltIn(List<Path> files) {
        Map<String, DiscoveryRule> rules = new LinkedHashMap<>();
        Stream.concat(
                        files.stream().map(file -> read(Document.read(file))),
                        BUILT_IN.stream().map(RuleFile::builtIn))
                .flatMap(List::stream)
                .forEach(rule -> rules.putIfAbsent(rule.title(), rule));
        return List.copyOf(rules.values());
    }

    static List<DiscoveryRule> parse(String name, String text) {
        return read(Document.parse(name, text.replace(PROBES, PROBE_ROUTES)));
    }

    private static List<DiscoveryRule> builtIn(String name) {
        try (InputStream in = Objects.requireNonNull(RuleFile.class.getResourceAsStream(name))) {
            return parse(name, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<DiscoveryRule> read(Document document) {
        DocumentField root = document.root().settings("version", "rules");
        root.version(VERSION);
        List<DiscoveryRule> rules = root.get("rules").required().entries().stream()
                .map(RuleFile::rule)
                .toList();
        document.finish();
        return rules;
    }

    private static DiscoveryRule rule(DocumentField rule) {
        rule.settings(
                "service",
                "namespace",
                "unnamed",
                "members",
                "host",
                "backend",
                "proxy",
                "edge",
                "consumer",
                "caution",
                "covers",
                "when",
                "without",
                "workloads",
                "resources",
                "services");
        return new DiscoveryRule(
                rule.name(),
                labels(rule.get("service"), SERVICE_LABELS),
                labels(rule.get("namespace"), NAMESPACE_LABELS),
                rule.get("unnamed").text("app"),
                rule.get("members").text(""),
                rule.get("host").flag(false),
                rule.get("backend").flag(false),
                rule.get("proxy").flag(false),
                rule.get("edge").flag(false),
                rule.get("consumer").flag(false),
                rule.get("caution").text(""),
                texts(rule.get("covers")),
                rule.get("when").items().stream().flatMap(RuleFile::selector).toList(),
                texts(rule.get("without")),
                ConfigPart.readAll(rule));
    }

    private static List<String> labels(DocumentField field, List<String> usual) {
        return field.present() ? texts(field).stream().map(Selector::canonical).toList() : usual;
    }

    private static List<String> texts(DocumentField field) {
        return field.items().stream().map(item -> item.text("")).toList();
    }

    private static Stream<Selector> selector(DocumentField field) {
        try {
            return Stream.of(Selector.parse(field.text("")));
        } catch (BadInputException e) {
            field.problem("is not a selector: " + e.getMessage() + ".");
            return Stream.empty();
        }
    }
}
