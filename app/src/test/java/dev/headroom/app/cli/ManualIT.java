package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.headroom.app.fixture.Child;
import dev.headroom.contracts.config.Config;
import dev.headroom.queueing.Solver;
import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.DocumentField;
import dev.headroom.queueing.file.ModelFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The README and the manual, as far as they need no server. {@link LiveManualIT} runs the commands that do. */
class ManualIT {
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

    @TempDir
    Path folder;

    private static Stream<DynamicTest> eachPage(ThrowingConsumer<ManualPage> check) throws IOException {
        return DynamicTest.stream(ManualPage.all().stream(), ManualPage::name, check);
    }

    @TestFactory
    @Execution(ExecutionMode.CONCURRENT)
    Stream<DynamicTest> commandsRunAndPrintWhatIsShown() throws IOException {
        return eachPage(page -> {
            Path here = Files.createDirectory(folder.resolve(page.name()));
            try (Child commands = Child.start(ManualPage.shell(here, String.join("", page.blocks("sh"))))) {
                String output = commands.succeed();

                assertThat(output).doesNotContain("Exception");
                assertThat(output.lines().toList()).containsAll(page.outputs("sh"));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> wholeConfigsAndModelsAreValid() throws IOException {
        return eachPage(page -> {
            for (String yaml : page.blocks("yaml")) {
                DocumentField root = Document.parse(page.name(), yaml).root();
                if (root.get("version").present() && root.get("systems").present()) {
                    assertThat(Config.parse(page.name(), yaml).systems()).isNotEmpty();
                } else if (root.get("version").present()
                        && root.get("resources").present()) {
                    assertThat(Solver.analytically(ModelFile.parse(page.name(), yaml))
                                    .performance()
                                    .workloads())
                            .isNotEmpty();
                }
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> linksLeadToAFileAndItsHeading() throws IOException {
        return eachPage(page -> LINK.matcher(page.prose()).results().forEach(link -> {
            Path target = link.group(1).isEmpty() ? page.file() : page.file().resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(new ManualPage(target)
                                .prose()
                                .lines()
                                .filter(line -> line.startsWith("#"))
                                .map(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("^#+ |[^a-z0-9 -]", "")
                                        .replace(' ', '-')))
                        .contains(link.group(2));
            }
        }));
    }

    @Test
    void troubleshootingQuotesOnlyMessagesThatExist() throws IOException {
        List<String> quoted = Pattern.compile("(?m)^\\| `([^`]+)` \\|")
                .matcher(new ManualPage(ManualPage.ROOT.resolve("docs/troubleshooting.md")).text())
                .results()
                .map(row -> row.group(1))
                .toList();
        StringBuilder sources = new StringBuilder();
        for (String module : List.of("ingest", "model-builder", "solver-service")) {
            try (Stream<Path> files = Files.walk(ManualPage.ROOT.resolve(module).resolve("src/main/java"))) {
                sources.append(files.filter(Files::isRegularFile)
                        .map(file -> new ManualPage(file).text())
                        .collect(Collectors.joining()));
            }
        }
        String joined = sources.toString().replaceAll("\"\\s*\\+ \"", "").replace("%%", "%");

        assertThat(quoted)
                .hasSizeGreaterThan(20)
                .filteredOn(message -> !joined.contains(message))
                .isEmpty();
    }
}
