package dev.headroom.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The benchmarks take hours together, so this checks only that each command of the manual finds something to run. */
class DocumentedBenchmarksTest {
    private static final Path SOURCES = Path.of("src/main/java");

    @Test
    void everyStudyThatTheManualNamesHasOneMainClass() throws IOException, ReflectiveOperationException {
        List<String> names = named("benchmarks/run ([A-Z]\\w+)");
        assertThat(names).contains("LiveTrial");
        List<Path> sources = files(SOURCES);
        for (String name : names) {
            List<Path> found = sources.stream()
                    .filter(file -> file.endsWith(name + ".java"))
                    .toList();
            assertThat(found).as(name).hasSize(1);
            String type = SOURCES.relativize(found.get(0))
                    .toString()
                    .replace(".java", "")
                    .replace('/', '.');
            int modifiers = Class.forName(type, false, getClass().getClassLoader())
                    .getMethod("main", String[].class)
                    .getModifiers();
            assertThat(Modifier.isStatic(modifiers)).as(name).isTrue();
        }
    }

    @Test
    void everyJmhPatternInTheManualMatchesABenchmark() throws IOException {
        List<String> patterns = named("benchmarks/run jmh ([A-Z]\\w+)");
        assertThat(patterns).contains("Refit");
        List<String> benchmarks = files(SOURCES).stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.endsWith("Benchmark.java"))
                .toList();
        patterns.forEach(pattern -> assertThat(benchmarks).as(pattern).anyMatch(name -> name.contains(pattern)));
    }

    private static List<String> named(String expression) throws IOException {
        List<Path> pages = new ArrayList<>(files(Path.of("../docs")));
        pages.add(Path.of("../README.md"));
        List<String> names = new ArrayList<>();
        for (Path page : pages) {
            if (page.toString().endsWith(".md")) {
                Pattern.compile(expression)
                        .matcher(Files.readString(page))
                        .results()
                        .map(match -> match.group(1))
                        .forEach(names::add);
            }
        }
        return names;
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
