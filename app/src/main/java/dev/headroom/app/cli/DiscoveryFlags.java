package dev.headroom.app.cli;

import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.queueing.document.BadInputException;
import dev.headroom.queueing.document.Quantities;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that steer discovery, which runs where no config is given. */
final class DiscoveryFlags {
    private static final double MIN_WINDOW_SECONDS = 0.1;
    private static final double MAX_WINDOW_SECONDS = 7 * 86_400;

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "Discovery rules of your own, tried before the built-in ones.")
    private List<Path> rules = new ArrayList<>();

    @Option(
            names = "--window",
            paramLabel = "DURATION",
            description = "The window of discovered systems (default: about four samples).")
    private @Nullable String window;

    boolean given() {
        return window != null || !rules.isEmpty();
    }

    Discovery discovery() {
        if (window == null) {
            return new Discovery(rules, null);
        }
        double seconds = Quantities.seconds(window).orElse(0);
        if (seconds < MIN_WINDOW_SECONDS || seconds > MAX_WINDOW_SECONDS) {
            throw new BadInputException(
                    "--window must be a duration from 100ms to 7d, such as 1m, not \"" + window + "\".");
        }
        return new Discovery(rules, Duration.ofMillis(Math.round(seconds * 1000)));
    }
}
