package dev.headroom.app.cli;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.Selector;
import dev.headroom.ingest.discovery.Discovery;
import dev.headroom.ingest.window.filter.SeriesFilter;
import dev.headroom.queueing.document.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code --config}, and the series filter that follows from giving it or not. */
final class ConfigFlag {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A headroom.yaml. Without one, systems are discovered from the series.")
    private @Nullable Path file;

    @Mixin
    private final DiscoveryFlags discoveryFlags = new DiscoveryFlags();

    private @Nullable Discovery discovery;
    private List<Selector> selectors = List.of();

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    SeriesFilter filter() {
        if (file == null) {
            discovery = discoveryFlags.discovery();
            selectors = discovery.selectors();
            return SeriesFilter.discovering(discovery);
        }
        if (discoveryFlags.given()) {
            throw new BadInputException(
                    "--rules, --window and --cores steer discovery, so they cannot go with --config.");
        }
        Config config = Config.read(file);
        selectors = config.selectors();
        return SeriesFilter.of(config);
    }

    /** What the {@link #filter} could use, for a source that must be told what to fetch. */
    List<Selector> selectors() {
        return selectors;
    }

    /** The services that discovery saw and could not model, with the reason. Empty with a config. */
    Map<String, String> withoutRequests() {
        return discovery == null ? Map.of() : discovery.withoutRequests();
    }

    /** What the {@link #filter} has discovered so far, and what it misses or assumes. Empty with a config. */
    List<String> discovered() {
        return discovery == null ? List.of() : discovery.report();
    }
}
