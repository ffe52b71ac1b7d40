package dev.headroom.benchmarks.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs Jazzer on each parser in turn: {@code Fuzz [SECONDS [PARSER]...]}, by default ten minutes on each.
 *
 * <p>The corpus, the log and any input that fails are kept in {@code target/fuzz}, and a later run goes on from them.
 */
public final class Fuzz {
    private static final int HANG_SECONDS = 20;

    private Fuzz() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int seconds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 600;
        List<FuzzedParser> parsers = arguments.length > 1
                ? Stream.of(arguments).skip(1).map(FuzzedParser::valueOf).toList()
                : List.of(FuzzedParser.values());
        boolean survived = true;
        for (FuzzedParser parser : parsers) {
            survived &= survives(parser, seconds);
        }
        System.exit(survived ? 0 : 1);
    }

    private static boolean survives(FuzzedParser parser, int seconds) throws IOException, InterruptedException {
        Path folder = Path.of("target", "fuzz", parser.name());
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        for (String seed : parser.seeds()) {
            Files.writeString(corpus.resolve("seed-" + parser.seeds().indexOf(seed)), seed);
        }
        Path log = folder.resolve("log");
        int status = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:+UseSerialGC",
                        "-Dparser=" + parser,
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + FuzzTarget.class.getName(),
                        "--instrumentation_includes=dev.headroom.**",
                        // A selector's regular expression is its writer's own, and no injection.
                        "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.RegexInjection",
                        "-max_total_time=" + seconds,
                        "-timeout=" + HANG_SECONDS,
                        "corpus")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();
        String outcome = new String(Files.readAllBytes(log), UTF_8)
                .lines()
                .filter(line -> line.startsWith("Done "))
                .findFirst()
                .orElse("");
        System.out.println(parser + ": " + (status == 0 ? outcome : "failed. See " + log));
        return status == 0;
    }
}
