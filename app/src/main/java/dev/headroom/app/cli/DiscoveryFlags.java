package dev.headroom.app.cli;

import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.queueing.document.BadInputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that steer discovery, which runs where no config is given. */
final class DiscoveryFlags {
    private static final double MIN_CORES = 0.001;
    private static final double MAX_CORES = 100_000;
    private static final Duration MIN_WINDOW = Duration.ofMillis(100);
    private static final Duration MAX_WINDOW = Duration.ofDays(7);

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "Discovery rules of your own, tried before the built-in ones.")
    private List<Path> rules = new ArrayList<>();

    @Option(
            names = "--window",
            paramLabel = "TIME",
            converter = FlagConverters.Span.class,
            description = "The window of discovered systems (default: about four samples).")
    private @Nullable Duration window;

    @Option(
            names = "--cores",
            paramLabel = "N",
            description = "The cores that each process may use, where no metric says.")
    private @Nullable Double cores;

    boolean given() {
        return window != null || cores != null || !rules.isEmpty();
    }

    Discovery discovery() {
        if (window != null && (window.compareTo(MIN_WINDOW) < 0 || window.compareTo(MAX_WINDOW) > 0)) {
            throw new BadInputException("--window must be a duration from 100ms to 7d, such as 1m.");
        }
        if (cores != null && !(cores >= MIN_CORES && cores <= MAX_CORES)) {
            throw new BadInputException("--cores must be a number from 0.001 to 100000, such as 4 or 0.5.");
        }
        return new Discovery(rules, window, cores);
    }
}
