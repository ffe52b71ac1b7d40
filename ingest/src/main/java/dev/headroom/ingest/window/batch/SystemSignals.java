package dev.headroom.ingest.window.batch;

import dev.headroom.contracts.config.Config;
import dev.headroom.contracts.config.ConfigPart;
import dev.headroom.contracts.config.Selector;
import dev.headroom.contracts.config.Signal;
import dev.headroom.contracts.config.SignalRole;
import dev.headroom.contracts.config.SystemConfig;
import dev.headroom.ingest.StableHash;
import dev.headroom.queueing.document.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which series feed which of a system's signals: its config, as batches carry it to the windowing stage.
 *
 * <p>The stored form is a {@code headroom.yaml} of that system alone, so it needs no format or version of its own.
 */
public final class SystemSignals {
    /** A signal in its place. The key changes only with what decides which series feed it, and how. */
    public record BoundSignal(long key, ConfigPart part, SignalRole measure, Signal signal) {
        static BoundSignal of(ConfigPart part, SignalRole measure, Signal signal) {
            String identity = String.join(
                    "\n",
                    part.section(),
                    part.name().text(),
                    measure.name(),
                    part.splitBy().text()
                            + (measure.isByReplica() ? part.splitBy(measure).text() : ""),
                    signal.series().toString(),
                    signal.over().toString());
            return new BoundSignal(StableHash.mix(StableHash.SEED, identity), part, measure, signal);
        }

        public String matchedNothing(String hint) {
            return measure.key() + " " + selectors() + " matched no series. " + hint;
        }

        public String selectors() {
            return signal.series().stream().map(Selector::text).collect(Collectors.joining(", "));
        }

        /** Whether its series are turned into rates. Series that are only counted never are. */
        public boolean isRate(TallyKey tallyKey) {
            return measure.isCounter()
                    && tallyKey.role() != TallyKey.Role.DIVISOR
                    && signal.combine() != Signal.Combine.COUNT;
        }
    }

    private final String system;
    private final SystemConfig config;
    private final boolean discovered;
    private final byte[] yaml;
    private final Map<Long, BoundSignal> boundSignals = new LinkedHashMap<>();

    /** By measure, and then by the name of the part. */
    private final Map<SignalRole, Map<String, BoundSignal>> byMeasure = new EnumMap<>(SignalRole.class);

    /** By measure. A window asks this of every measure for each of its parts, and most have few. */
    private final boolean[] used = new boolean[SignalRole.values().length];

    public SystemSignals(String system, SystemConfig config, boolean discovered) {
        this(
                system,
                config,
                discovered,
                new Config(Map.of(system, config)).toYaml().getBytes(StandardCharsets.UTF_8));
    }

    private SystemSignals(String system, SystemConfig config, boolean discovered, byte[] yaml) {
        this.system = system;
        this.config = config;
        this.discovered = discovered;
        this.yaml = yaml;
        for (ConfigPart part : config.parts()) {
            part.signals().forEach((measure, signal) -> {
                BoundSignal boundSignal = BoundSignal.of(part, measure, signal);
                boundSignals.put(boundSignal.key(), boundSignal);
                used[measure.ordinal()] = true;
                byMeasure
                        .computeIfAbsent(measure, unused -> new HashMap<>())
                        .put(part.name().text(), boundSignal);
            });
        }
    }

    public static SystemSignals parse(byte[] yaml, boolean discovered) {
        Map.Entry<String, SystemConfig> only = Config.parse(
                        "the record's config", new String(yaml, StandardCharsets.UTF_8))
                .systems()
                .entrySet()
                .iterator()
                .next();
        return new SystemSignals(only.getKey(), only.getValue(), discovered, yaml);
    }

    /**
     * These signals, with the parts of an earlier one that still have series. A series filter that has just started, or that
     * hears from only some targets, has discovered less than there is.
     */
    public SystemSignals keeping(SystemSignals earlier, Set<Long> fedSignals) {
        List<ConfigPart> parts = new ArrayList<>(config.parts());
        for (BoundSignal boundSignal : earlier.boundSignals()) {
            ConfigPart old = boundSignal.part();
            if (fedSignals.contains(boundSignal.key())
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
            return parse(new SystemSignals(system, config.withParts(parts), true).yaml, true);
        } catch (BadInputException partsDoNotFitTogether) {
            return this;
        }
    }

    public String system() {
        return system;
    }

    public SystemConfig config() {
        return config;
    }

    public boolean discovered() {
        return discovered;
    }

    public byte[] yaml() {
        return yaml;
    }

    public Collection<BoundSignal> boundSignals() {
        return boundSignals.values();
    }

    public @Nullable BoundSignal boundSignal(long key) {
        return boundSignals.get(key);
    }

    public @Nullable BoundSignal boundSignal(ConfigPart part, SignalRole measure) {
        Map<String, BoundSignal> byName = byMeasure.get(measure);
        return byName == null ? null : byName.get(part.name().text());
    }

    /** Whether any part has the measure. */
    public boolean hasAny(SignalRole measure) {
        return used[measure.ordinal()];
    }

    /** The configured length of a window, or 0. */
    public long windowMillis() {
        return config.window() == null ? 0 : config.window().toMillis();
    }

    public String key(int shard) {
        return config.shards() == 1 ? system : system + "#" + shard;
    }
}
