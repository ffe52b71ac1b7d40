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
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/**
 * The README and the manual. Commands in {@code sh} blocks are run, each page's in order in a folder of its own. Those
 * in {@code console} blocks need a server or the reader's files, so only their flags are checked.
 */
class ManualIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");
    private static final Pattern CALL = Pattern.compile("(?m)^[$ ]*(?:\\w+=\\S+ +)*(?:\\./)?headroom +([a-z-]+)(.*)");

    @TempDir
    Path folder;

    private static Stream<DynamicTest> eachPage(ThrowingConsumer<Path> check) throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            List<Path> pages = Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
            return DynamicTest.stream(pages.stream(), page -> page.getFileName().toString(), check);
        }
    }

    private static List<String> blocks(Path page, String language) throws IOException {
        return BLOCK.matcher(Files.readString(page))
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    @TestFactory
    Stream<DynamicTest> commandsRun() throws IOException {
        return eachPage(page -> {
            Path here = Files.createDirectory(folder.resolve(page.getFileName()));
            Files.createSymbolicLink(here.resolve("examples"), ROOT.resolve("examples"));
            Path launcher = Files.writeString(
                    here.resolve("headroom"),
                    "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC " + Main.class.getName()
                            + " \"$@\"\n");
            assertThat(launcher.toFile().setExecutable(true)).isTrue();
            ProcessBuilder shell = new ProcessBuilder(
                            "bash", "-exo", "pipefail", "-c", String.join("", blocks(page, "sh")))
                    .directory(here.toFile());
            shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
            shell.environment()
                    .put(
                            "JAVA",
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString());
            try (Child commands = Child.start(shell)) {
                assertThat(commands.succeed()).doesNotContain("Exception");
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> otherCommandsUseFlagsThatExist() throws IOException {
        Map<String, CommandLine> commands = new CommandLine(Main.class).getSubcommands();
        return eachPage(page -> CALL.matcher(
                        String.join("", blocks(page, "console")).replace("\\\n", " "))
                .results()
                .forEach(call -> {
                    assertThat(commands).containsKey(call.group(1));
                    Pattern.compile(" (--[a-z-]+)")
                            .matcher(call.group(2).split("[|#]")[0])
                            .results()
                            .forEach(flag -> assertThat(commands.get(call.group(1))
                                            .getCommandSpec()
                                            .optionsMap())
                                    .containsKey(flag.group(1)));
                }));
    }

    @TestFactory
    Stream<DynamicTest> wholeConfigsAndModelsAreValid() throws IOException {
        return eachPage(page -> {
            for (String yaml : blocks(page, "yaml")) {
                DocumentField root = Document.parse(page.toString(), yaml).root();
                if (root.get("version").present() && root.get("systems").present()) {
                    assertThat(Config.parse(page.toString(), yaml).systems()).isNotEmpty();
                } else if (root.get("version").present()
                        && root.get("resources").present()) {
                    assertThat(Solver.analytically(ModelFile.parse(page.toString(), yaml))
                                    .performance()
                                    .workloads())
                            .isNotEmpty();
                }
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> linksLeadSomewhere() throws IOException {
        return eachPage(page -> LINK.matcher(
                        BLOCK.matcher(Files.readString(page)).replaceAll(""))
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists()));
    }
}
