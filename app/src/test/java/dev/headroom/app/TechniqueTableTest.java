package dev.headroom.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TechniqueTableTest {
    private static final Path ROOT = Path.of("..");

    @Test
    void everyClassAndTestThatTheMethodsPageNamesExists() throws IOException {
        List<String> named = Pattern.compile("(?<=`)[A-Z]\\w+(?=`)")
                .matcher(Files.readString(ROOT.resolve("docs/methods.md")))
                .results()
                .map(MatchResult::group)
                .map(name -> name + ".java")
                .toList();
        Set<String> files = new HashSet<>();
        for (String module : List.of("queueing", "model-builder", "solver-service", "app", "benchmarks")) {
            try (Stream<Path> sources = Files.walk(ROOT.resolve(module).resolve("src"))) {
                sources.forEach(file -> files.add(file.getFileName().toString()));
            }
        }
        assertThat(named)
                .hasSizeGreaterThan(100)
                .filteredOn(name -> !files.contains(name))
                .isEmpty();
    }
}
