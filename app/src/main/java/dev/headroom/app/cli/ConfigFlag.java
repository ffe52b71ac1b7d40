package dev.headroom.app.cli;

import dev.headroom.contracts.config.Config;
import dev.headroom.ingest.window.Door;
import dev.headroom.queueing.document.BadInputException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --config}, and the door that follows from giving it or not. */
final class ConfigFlag {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A headroom.yaml. Without one, systems are discovered from the series.")
    private @Nullable Path file;

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    Door door() {
        if (file == null) {
            throw new BadInputException("--config is needed.");
        }
        return Door.of(Config.read(file));
    }
}
