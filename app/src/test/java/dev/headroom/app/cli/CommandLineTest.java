package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.headroom.app.fixture.ShopHistory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    @TempDir
    Path folder;

    private Path history(int minutes, String... systems) throws IOException {
        Files.writeString(folder.resolve("headroom.yaml"), ShopHistory.config(systems));
        return Files.write(
                folder.resolve("history.jsonl"),
                Stream.of(systems)
                        .flatMap(system -> ShopHistory.scrapes(system, minutes).stream())
                        .flatMap(List::stream)
                        .map(ShopHistory.Reading::adapterRecord)
                        .toList());
    }

    private Invocation analyze(Path history, Object... flags) {
        return Invocation.of(Stream.concat(
                        Stream.of("analyze", history, "--config", folder.resolve("headroom.yaml")), Stream.of(flags))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "analyse|analyze",
                "run --stages ingets|Did you mean \"ingest\"",
                "run --scrape-interval soon|not a duration",
                "run --listen a:b|not HOST:PORT",
                "run --kafka nowhere|needs HOST:PORT",
                "run --kafka-config x|needs --kafka",
                "run --keyed-by-system|needs --topic",
                "run --alertmanager 127.0.0.1|needs a URL",
                "run --listen :9740|--allow-anonymous",
                "run --config none.yaml|none.yaml: no such file",
                "analyze none.csv|none.csv: no such file",
                "analyze none.csv --system shop|needs --save-model",
                "run --topic a/b|not a topic's name",
                "demo --port 70000|0 to 65535"
            })
    void misuseExitsWithTwoAndSaysWhy(String arguments, String reason) {
        Invocation run = Invocation.of((Object[]) arguments.split(" "));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason).doesNotContain("Exception");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void completionKnowsTheCommandsAndFlags() {
        assertThat(Invocation.of("generate-completion").out()).contains("what-if", "--scrape-interval");
    }

    @Test
    void theSavedModelGivesTheCapacityThatAnalyzeGave() throws IOException {
        Path model = folder.resolve("shop.yaml");
        JsonNode analyzed = analyze(history(40, "shop"), "--save-model", model, "--json")
                .json()
                .at("/systems/shop");
        JsonNode solved = Invocation.of("solve", model, "--json").json();
        assertThat(solved.get("bottleneck")).isEqualTo(analyzed.get("bottleneck"));
        assertThat(solved.at("/capacity/throughput").asDouble())
                .isCloseTo(analyzed.at("/capacity/throughput/value").asDouble(), within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"shop.yaml", "shop.json"})
    void aSavedModelKeepsItsObjectivesForPlans(String name) throws IOException {
        Path history = history(40, "shop");
        Files.writeString(
                folder.resolve("headroom.yaml"),
                ShopHistory.config("shop").replace("timeSpent:", "objective: {p95: 300ms}, timeSpent:"));
        Path model = folder.resolve(name);
        analyze(history, "--save-model", model);

        assertThat(Invocation.of("plan", model, "--load", 4).out())
                .contains("p95")
                .isEqualTo(Invocation.of("plan", model, "--load", 4, "--objective", "p95=300ms")
                        .out());
        assertThat(Invocation.of("plan", model, "--set", "workloads.browse.objective.p95=0")
                        .err())
                .contains("browse.objective.p95", "above 0");
    }

    @Test
    void savingAsksWhichOfSeveralSystems() throws IOException {
        Path history = history(15, "north", "south");
        Path model = folder.resolve("model.yaml");
        assertThat(analyze(history, "--save-model", model).err()).contains("--system", "north", "south");
        assertThat(analyze(history, "--save-model", model, "--system", "south").status())
                .isZero();
        assertThat(model).isNotEmptyFile();
    }

    @Test
    void tooShortAHistorySaysWhatIsMissingAndSavesNothing() throws IOException {
        Invocation run = analyze(history(4, "shop"), "--save-model", folder.resolve("model.yaml"));
        assertThat(run.out()).contains("no baseline yet", "of 10 windows");
        assertThat(run.err()).contains("was not written");
        assertThat(folder.resolve("model.yaml")).doesNotExist();
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path history = history(1, "shop");
        assertThat(analyze(history, "--report", history).err()).contains("is an input too");
        assertThat(analyze(history, "--save-model", folder.resolve("headroom.yaml"))
                        .status())
                .isEqualTo(2);
    }
}
