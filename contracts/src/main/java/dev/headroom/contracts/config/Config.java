package dev.headroom.contracts.config;

import dev.headroom.queueing.document.Document;
import dev.headroom.queueing.document.YamlSyntax;
import dev.headroom.queueing.model.Named;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A {@code headroom.yaml}: which series mean what, by system. */
public record Config(Map<String, SystemConfig> systems) {
    public static final int VERSION = 1;

    public Config {
        systems = Named.copy(systems);
    }

    /** Reads a file, or throws {@code BadInputException} with all of its problems. */
    public static Config read(Path file) {
        return ConfigReader.read(Document.read(file));
    }

    public static Config parse(String name, String text) {
        return ConfigReader.read(Document.parse(name, text));
    }

    /** Text that {@link #parse} reads back. */
    public String toYaml() {
        return YamlSyntax.write(ConfigWriter.write(this));
    }

    /** Every selector, once, in the order written. */
    public List<Selector> selectors() {
        return systems.values().stream()
                .flatMap(system -> system.parts().stream())
                .flatMap(part -> part.signals().values().stream())
                .flatMap(Signal::selectors)
                .distinct()
                .toList();
    }
}
