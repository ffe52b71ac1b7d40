package dev.headroom.ingest.window;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.Measure;
import dev.headroom.contracts.config.Part;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SystemConfig;
import dev.headroom.contracts.config.Template;
import dev.headroom.ingest.Hash;
import dev.headroom.queueing.document.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which series feed which of a system's signals: its config, as batches carry it to the windowing stage.
 *
 * <p>The stored form is a {@code headroom.yaml} of that system alone, so it needs no format or version of its own.
 */
final class Wiring {
    /** A signal in its place. The key changes only with what decides which series feed it, and how. */
    record Slot(long key, Part part, Measure measure, Signal signal) {
        static Slot of(Part part, Measure measure, Signal signal) {
            String identity = String.join(
                    "\n",
                    part.section(),
                    part.name().text(),
                    measure.name(),
                    part.splitBy().text()
                            + (measure.isByReplica() ? part.splitBy(measure).text() : ""),
                    signal.series().toString(),
                    signal.over().toString());
            return new Slot(Hash.mix(Hash.SEED, identity), part, measure, signal);
        }

        /** Whether its series are turned into rates. Series that are only counted never are. */
        boolean isRate(Cell cell) {
            return measure.isCounter() && cell.role() != Cell.Role.DIVISOR && signal.combine() != Signal.Combine.COUNT;
        }
    }

    private final String system;
    private final SystemConfig config;
    private final boolean discovered;
    private final byte[] yaml;
    private final Map<Long, Slot> slots = new LinkedHashMap<>();
    private final Map<Place, Slot> places = new HashMap<>();

    private record Place(Template name, Measure measure) {}

    Wiring(String system, SystemConfig config, boolean discovered) {
        this(
                system,
                config,
                discovered,
                new Config(Map.of(system, config)).toYaml().getBytes(StandardCharsets.UTF_8));
    }

    private Wiring(String system, SystemConfig config, boolean discovered, byte[] yaml) {
        this.system = system;
        this.config = config;
        this.discovered = discovered;
        this.yaml = yaml;
        for (Part part : config.parts()) {
            part.signals().forEach((measure, signal) -> {
                Slot slot = Slot.of(part, measure, signal);
                slots.put(slot.key(), slot);
                places.put(new Place(part.name(), measure), slot);
            });
        }
    }

    static Wiring parse(byte[] yaml, boolean discovered) {
        Map.Entry<String, SystemConfig> only = Config.parse(
                        "the record's config", new String(yaml, StandardCharsets.UTF_8))
                .systems()
                .entrySet()
                .iterator()
                .next();
        return new Wiring(only.getKey(), only.getValue(), discovered, yaml);
    }

    /**
     * This wiring, with the parts of an earlier one that still have series. A door that has just started, or that
     * hears from only some targets, has discovered less than there is.
     */
    Wiring keeping(Wiring earlier, Set<Long> fedSignals) {
        List<Part> parts = new ArrayList<>(config.parts());
        for (Slot slot : earlier.slots()) {
            Part old = slot.part();
            if (fedSignals.contains(slot.key())
                    && parts.stream()
                            .noneMatch(p -> p.section().equals(old.section())
                                    && p.name().equals(old.name()))) {
                parts.add(old);
            }
        }
        if (parts.size() == config.parts().size()) {
            return this;
        }
        try {
            return parse(new Wiring(system, config.withParts(parts), true).yaml, true);
        } catch (BadInputException partsDoNotFitTogether) {
            return this;
        }
    }

    String system() {
        return system;
    }

    SystemConfig config() {
        return config;
    }

    boolean discovered() {
        return discovered;
    }

    byte[] yaml() {
        return yaml;
    }

    Collection<Slot> slots() {
        return slots.values();
    }

    @Nullable
    Slot slot(long key) {
        return slots.get(key);
    }

    @Nullable
    Slot slot(Part part, Measure measure) {
        return places.get(new Place(part.name(), measure));
    }

    /** The configured length of a window, or 0. */
    long windowMillis() {
        return config.window() == null ? 0 : config.window().toMillis();
    }

    String key(int shard) {
        return config.shards() == 1 ? system : system + "#" + shard;
    }
}
