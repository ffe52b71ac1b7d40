package dev.headroom.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README, or a page of the manual. */
record ManualPage(Path file) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```(?:\n\n```text\n(.*?)^```)?");

    static List<ManualPage> all() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .map(ManualPage::new)
                    .toList();
        }
    }

    /** Fills a folder with a launcher and the examples, and returns a shell that runs commands in it. */
    static ProcessBuilder shell(Path folder, String commands) throws IOException {
        Path launcher = folder.resolve("headroom");
        if (!Files.exists(launcher)) {
            for (String shared : List.of("examples", "benchmarks", "deploy")) {
                Files.createSymbolicLink(folder.resolve(shared), ROOT.resolve(shared));
            }
            Files.writeString(
                    launcher,
                    "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC " + Main.class.getName()
                            + " \"$@\"\n");
            assertThat(launcher.toFile().setExecutable(true)).isTrue();
        }
        ProcessBuilder shell =
                new ProcessBuilder("bash", "-exo", "pipefail", "-c", commands).directory(folder.toFile());
        shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        shell.environment()
                .put(
                        "JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString());
        return shell;
    }

    String name() {
        return file.getFileName().toString();
    }

    String text() {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String prose() {
        return BLOCK.matcher(text()).replaceAll("");
    }

    List<String> blocks(String language) {
        return matches(language).map(block -> block.group(2)).toList();
    }

    /** The commands of its {@code console} blocks, each on one line and without its comment. */
    List<String> consoleCommands() {
        return blocks("console").stream()
                .flatMap(block -> block.replace("\\\n", " ").lines())
                .map(line -> line.replaceFirst(" +# .*", ""))
                .toList();
    }

    /** The lines that are shown as the output of its blocks of one language. */
    List<String> outputs(String language) {
        return matches(language)
                .flatMap(block -> Stream.ofNullable(block.group(3)))
                .flatMap(String::lines)
                .toList();
    }

    private Stream<MatchResult> matches(String language) {
        return BLOCK.matcher(text()).results().filter(block -> block.group(1).equals(language));
    }
}
