package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.fixture.Child;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The deployment files, as far as they can be checked without Docker or a cluster. */
class DeployTest {
    private static final Path DEPLOY = Path.of("..", "deploy");
    private static final Path COMPOSE = DEPLOY.resolve("compose");

    private static DocumentField yaml(Path file) throws IOException {
        return Document.parse(file.toString(), Files.readString(file).split("\n---\n")[0])
                .root();
    }

    private static List<String> words(DocumentField list) {
        return list.items().stream().map(item -> item.text("")).toList();
    }

    private static void assertParses(List<String> arguments) {
        assertThat(new CommandLine(Main.class)
                        .parseArgs(arguments.toArray(String[]::new))
                        .subcommand()
                        .commandSpec()
                        .name())
                .isEqualTo("run");
    }

    @Test
    void everyContainerIsStartedWithFlagsThatExist() throws IOException {
        assertParses(words(yaml(COMPOSE.resolve("compose.yaml"))
                .get("services")
                .get("headroom")
                .get("command")));
        DocumentField pod = yaml(DEPLOY.resolve("kubernetes/headroom.yaml"))
                .get("spec")
                .get("template")
                .get("spec");
        assertParses(words(pod.get("containers").items().get(0).get("args")));
        String command = Files.readString(DEPLOY.resolve("Dockerfile")).split("\nCMD ")[1];
        assertParses(words(Document.parse("CMD", command).root()));
    }

    @Test
    void composeMountsFilesThatExistAndPublishesOnLoopbackOnly() throws IOException {
        List<DocumentField> services =
                yaml(COMPOSE.resolve("compose.yaml")).get("services").entries();
        assertThat(services.stream()
                        .flatMap(service -> words(service.get("volumes")).stream())
                        .filter(volume -> volume.startsWith(".")))
                .isNotEmpty()
                .allSatisfy(volume ->
                        assertThat(COMPOSE.resolve(volume.split(":")[0])).exists());
        assertThat(services.stream().flatMap(service -> words(service.get("ports")).stream()))
                .isNotEmpty()
                .allMatch(port -> port.startsWith("127.0.0.1:"));
    }

    @Test
    void prometheusAndAlertmanagerAcceptTheirConfigs() throws Exception {
        try (Child promtool = Child.program("promtool", "check", "config", COMPOSE.resolve("prometheus.yml"));
                Child amtool = Child.program("amtool", "check-config", COMPOSE.resolve("alertmanager.yml"))) {
            assertThat(promtool.succeed()).contains("SUCCESS");
            assertThat(amtool.succeed()).contains("SUCCESS");
        }
    }

    @Test
    void kedasQueryIsValidPromQl(@TempDir Path folder) throws Exception {
        String query = yaml(DEPLOY.resolve("kubernetes/keda.yaml"))
                .get("spec")
                .get("triggers")
                .items()
                .get(0)
                .get("metadata")
                .get("query")
                .text("");
        Path rules = Files.writeString(
                folder.resolve("rules.yml"),
                "groups: [{name: keda, rules: [{record: advice, expr: '" + query + "'}]}]");
        try (Child promtool = Child.program("promtool", "check", "rules", rules)) {
            assertThat(promtool.succeed()).contains("1 rules found");
        }
    }
}
